#include <pitfront/mesh/boundary.h>

#include <numeric>

namespace pitfront
{
  namespace
  {
    /// A corner is handed over when the faces on one side are this many times too long for those on the
    /// other.
    constexpr double hand_over_ratio = 1.6;

    /// The weight of the neighbour when the lengths of faces are evened out; it reaches over about eight
    /// faces.
    constexpr double evening = 0.88;

    /// The node of each corner: the nearest, as far as each can have its own.
    std::vector<std::size_t> nearest_nodes(const std::vector<Corner> &corners,
                                           const std::vector<double> &carried)
    {
      std::vector<std::size_t> node(corners.size(), 0);
      for (std::size_t k = 1; k < corners.size(); ++k)
      {
        const auto above = std::lower_bound(carried.begin() + 1, carried.end() - 1, corners[k].arc);
        const bool lower = corners[k].arc - above[-1] < *above - corners[k].arc;
        node[k] =
            std::max(node[k - 1] + 1, static_cast<std::size_t>(above - carried.begin()) - (lower ? 1 : 0));
      }
      node.back() = carried.size() - 1;
      for (std::size_t k = corners.size() - 1; k > 0; --k)
        node[k - 1] = std::min(node[k - 1], node[k] - 1);
      return node;
    }

    /// Moves corners to other nodes. `wanted` is the number of faces that the monitor asks for after each
    /// corner.
    void hand_over(const std::vector<Corner> &corners, const std::vector<double> &wanted,
                   std::vector<std::size_t> &node)
    {
      const std::size_t stretches = wanted.size();
      const auto faces = [&](std::size_t k) { return static_cast<double>(node[k + 1] - node[k]); };
      const auto load = [&](std::size_t k) { return k < stretches ? wanted[k] / faces(k) : -1; };
      const auto is_tip = [&](std::size_t k) { return corners[k].stretch == Stretch::tip; };

      // A tip keeps one face, and gives the others to its two sides in turn.
      for (std::size_t k = 0; k < stretches && stretches > 1; ++k)
        while (is_tip(k) && faces(k) > 1)
          if (load(k - 1) > load(k + 1))
            ++node[k];
          else
            --node[k + 1];

      const auto should_give = [&](std::size_t from, std::size_t to)
      {
        return faces(from) > 1 && load(to) > hand_over_ratio * load(from) &&
               load(to) > wanted[from] / (faces(from) - 1);
      };
      for (bool changed = true; changed;)
      {
        changed = false;
        for (std::size_t left = 0; left + 1 < stretches; ++left)
        {
          const std::size_t right = is_tip(left + 1) ? left + 2 : left + 1;
          if (is_tip(left) || right == stretches)
            continue;
          const bool leftward = should_give(left, right);
          if (!leftward && !should_give(right, left))
            continue;
          for (std::size_t k = left + 1; k <= right; ++k)
            node[k] = leftward ? node[k] - 1 : node[k] + 1;
          changed = true;
        }
      }
    }

    /// Evens out neighbouring lengths. A long wall is not made uniform, which would slide its nodes far.
    void even_out(std::vector<double> &lengths)
    {
      const auto sweep = [](auto begin, auto end)
      {
        double sum = 0;
        double weight = 0;
        for (auto length = begin; length != end; ++length)
        {
          sum = evening * sum + *length;
          weight = evening * weight + 1;
          *length = sum / weight;
        }
      };
      std::vector<double> mirror = lengths;
      sweep(lengths.begin(), lengths.end());
      sweep(lengths.rbegin(), lengths.rend());
      sweep(mirror.rbegin(), mirror.rend());
      sweep(mirror.begin(), mirror.end());
      for (std::size_t j = 0; j < lengths.size(); ++j)
        lengths[j] += mirror[j] + 1e-6;
    }
  } // namespace

  std::optional<Boundary> place_nodes(const FrontManifold &manifold, const Demand &demand,
                                      const std::vector<Corner> &corners, const std::vector<double> &carried)
  {
    if (corners.size() > carried.size())
      return std::nullopt;
    std::vector<double> wanted;
    for (std::size_t k = 0; k + 1 < corners.size(); ++k)
      wanted.push_back(demand.count(corners[k + 1].arc) - demand.count(corners[k].arc));
    std::vector<std::size_t> node = nearest_nodes(corners, carried);
    hand_over(corners, wanted, node);

    const std::vector<double> carried_count = demand.count(carried);
    Boundary boundary;
    for (std::size_t k = 0; k + 1 < corners.size(); ++k)
    {
      const Corner &corner = corners[k];
      std::vector<double> lengths;
      for (std::size_t j = node[k]; j < node[k + 1]; ++j)
        lengths.push_back(carried_count[j + 1] - carried_count[j]);
      even_out(lengths);
      const double stretch = wanted[k] / std::accumulate(lengths.begin(), lengths.end(), 0.0);
      if (corner.stretch == Stretch::curved)
        boundary.load = std::max(boundary.load, stretch * *std::max_element(lengths.begin(), lengths.end()));

      boundary.nodes.push_back({corner.arc, corner.position, corner.stretch, false, corner.turn});
      double count = demand.count(corner.arc);
      for (std::size_t j = 0; j + 1 < lengths.size(); ++j)
      {
        count += stretch * lengths[j];
        const double arc = demand.arc(count);
        boundary.nodes.push_back(
            {arc, manifold.point(arc), corner.stretch, corner.stretch == Stretch::level, 0});
      }
    }
    const Corner &last = corners.back();
    boundary.nodes.push_back({last.arc, last.position, last.stretch, false, last.turn});
    return boundary;
  }
} // namespace pitfront
