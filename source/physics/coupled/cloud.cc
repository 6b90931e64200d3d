#include <pitfront/parallel/exchange.h>
#include <pitfront/physics/cloud.h>

#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/numerics/rtree.h>

namespace pitfront
{
  namespace
  {
    constexpr std::size_t per_point = 4, per_field = 6;

    Vec3 vector_at(const double *numbers)
    {
      return {numbers[0], numbers[1], numbers[2]};
    }

    dealii::Point<3> point_of(Vec3 v)
    {
      return {v.x, v.y, v.z};
    }

    /// The part of space for which a rank wants points.
    struct Bounds
    {
      std::array<double, 3> low = {HUGE_VAL, HUGE_VAL, HUGE_VAL}, high = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

      void take_in(Vec3 point, double margin)
      {
        for (std::size_t axis = 0; axis < 3; ++axis)
          std::tie(low[axis], high[axis]) = std::pair(std::min(low[axis], point[axis] - margin),
                                                      std::max(high[axis], point[axis] + margin));
      }

      bool contains(Vec3 point) const
      {
        return low[0] <= point.x && point.x <= high[0] && low[1] <= point.y && point.y <= high[1] &&
               low[2] <= point.z && point.z <= high[2];
      }
    };

    /// The points of all ranks that lie within this rank's bounds.
    class Neighbourhood
    {
    public:
      Neighbourhood(const std::vector<double> &own, std::size_t stride, const Bounds &bounds, MPI_Comm comm)
      {
        const std::vector<Bounds> wanted = mpi::all_gather(std::vector{bounds}, comm);
        mpi::Outbox<double> outbox(comm);
        for (std::size_t rank = 0; rank < wanted.size(); ++rank)
          for (const double *point = own.data(); point != own.data() + own.size(); point += stride)
            if (wanted[rank].contains(vector_at(point)))
              outbox.to(int(rank)).insert(outbox.to(int(rank)).end(), point, point + stride);
        numbers = outbox.exchange();

        std::array<std::vector<Entry>, 2> sides;
        for (std::size_t at = 0; at < numbers.size(); at += stride)
          sides[numbers[at + 3] > 0 ? 1 : 0].emplace_back(point_of(vector_at(&numbers[at])), at);
        trees = {dealii::pack_rtree(sides[0]), dealii::pack_rtree(sides[1])};
      }

      /// On one side of the surface; null and infinitely far if there is none.
      std::pair<const double *, double> nearest(Vec3 point, bool is_below) const
      {
        Entry found;
        if (trees[is_below ? 1 : 0].query(boost::geometry::index::nearest(point_of(point), 1), &found) == 0)
          return {nullptr, HUGE_VAL};
        return {&numbers[found.second], found.first.distance(point_of(point))};
      }

      std::pair<const double *, double> source_of(const Network::Node &node, double reach) const
      {
        const auto own = nearest(node.position, node.is_below);
        if (own.second <= reach)
          return own;
        const auto other = nearest(node.position, !node.is_below);
        return other.second < own.second ? other : own;
      }

    private:
      using Entry = std::pair<dealii::Point<3>, std::size_t>;
      std::vector<double> numbers;
      std::array<dealii::RTree<Entry>, 2> trees;
    };
  } // namespace

  Cloud::Cloud(const Network &network, const std::vector<double> &values)
  {
    const std::size_t width = network.width;
    numbers.reserve(network.rows.size() * (per_point + per_field * width));
    for (const Network::Row &row : network.rows)
    {
      const Network::Node &node = network.nodes[row.node];
      if (node.volume == 0)
        continue;
      numbers.insert(numbers.end(),
                     {node.position.x, node.position.y, node.position.z, node.is_below ? 1.0 : 0.0});

      // Least squares over the links, by their conductances. A cross-section has none along z.
      const auto step_along = [&](std::size_t l)
      { return point_of(network.nodes[network.links[l].to].position - node.position); };
      dealii::SymmetricTensor<2, 3> normal;
      for (std::size_t l = row.first; l < row.end; ++l)
        normal +=
            std::abs(network.links[l].conductance) * symmetrize(outer_product(step_along(l), step_along(l)));
      const double size = trace(normal) + 1e-300;
      const auto inverse = invert(normal / size + 1e-6 * dealii::unit_symmetric_tensor<3>());
      for (std::size_t k = 0; k < width; ++k)
      {
        const double value = values[row.node * width + k];
        double least = value, greatest = value;
        dealii::Tensor<1, 3> sum;
        for (std::size_t l = row.first; l < row.end; ++l)
        {
          const double other = values[network.links[l].to * width + k];
          std::tie(least, greatest) = std::pair(std::min(least, other), std::max(greatest, other));
          sum += std::abs(network.links[l].conductance) / size * (other - value) * step_along(l);
        }
        const dealii::Tensor<1, 3> gradient = inverse * sum;
        numbers.insert(numbers.end(), {value, least, greatest, gradient[0], gradient[1], gradient[2]});
      }
    }
  }

  std::vector<double> Cloud::values_on(const Network &network, double reach) const
  {
    const std::size_t width = network.width, stride = per_point + per_field * width;

    // The points among a rank's own nodes tell how far beyond those the nearest may lie.
    const bool is_alone = mpi::size(network.comm) == 1;
    Bounds bounds;
    for (const Network::Row &row : network.rows)
      bounds.take_in(network.nodes[row.node].position, is_alone ? HUGE_VAL : 0);
    if (!is_alone)
    {
      const Neighbourhood inside(numbers, stride, bounds, network.comm);
      for (const Network::Row &row : network.rows)
        if (const Network::Node &node = network.nodes[row.node]; node.volume > 0)
          bounds.take_in(node.position, std::min(inside.nearest(node.position, node.is_below).second,
                                                 std::max(reach, inside.source_of(node, reach).second)) *
                                            (1 + 1e-9));
    }

    const Neighbourhood round(numbers, stride, bounds, network.comm);
    std::vector<double> values(network.nodes.size() * width, 0.0);
    for (const Network::Row &row : network.rows)
    {
      const Network::Node &node = network.nodes[row.node];
      const double *point = round.source_of(node, reach).first;
      for (std::size_t k = 0; k < width && point != nullptr; ++k)
      {
        const double *field = point + per_point + per_field * k;
        values[row.node * width + k] = std::clamp(
            field[0] + dot(vector_at(field + 3), node.position - vector_at(point)), field[1], field[2]);
      }
    }
    return network.shared(values);
  }
} // namespace pitfront
