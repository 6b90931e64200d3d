#include <pitfront/electrolyte/wall.h>
#include <pitfront/front/bare_surface.h>
#include <pitfront/front/pits.h>
#include <pitfront/front/shape.h>
#include <pitfront/parallel/mpi.h>

#include <deal.II/base/quadrature_lib.h>

namespace pitfront
{
  namespace
  {
    /// Makes one profile of the samples of all ranks, each of which is an arc length and a value.
    Profile join(std::vector<Vec2> samples, MPI_Comm comm)
    {
      const auto by_arc = [](Vec2 a, Vec2 b) { return a.x < b.x; };
      std::sort(samples.begin(), samples.end(), by_arc);
      const std::vector<Vec2> all = mpi::all_gather(samples, comm);

      // Merge the sorted runs, which overlap only where two ranks meet. The one that starts first is last.
      using Iterator = std::vector<Vec2>::const_iterator;
      std::vector<std::pair<Iterator, Iterator>> runs;
      for (auto begin = all.begin(); begin != all.end(); begin = runs.back().second)
        runs.emplace_back(begin, std::is_sorted_until(begin, all.end(), by_arc));
      std::sort(runs.begin(), runs.end(),
                [](const auto &a, const auto &b) { return a.first->x > b.first->x; });

      Profile profile;
      profile.at.reserve(all.size());
      profile.value.reserve(all.size());
      while (!runs.empty())
      {
        auto [sample, end] = runs.back();
        runs.pop_back();
        const double next = runs.empty() ? std::numeric_limits<double>::infinity() : runs.back().first->x;
        for (; sample != end && sample->x <= next; ++sample)
          profile.append(sample->x, sample->y);
        if (sample != end)
          runs.emplace(std::partition_point(runs.begin(), runs.end(),
                                            [x = sample->x](const auto &run) { return run.first->x > x; }),
                       sample, end);
      }
      if (all.empty())
        profile.append(0, 0);
      return profile;
    }

    /// As Space::face_shape(), for a field that is linear between the nodes.
    std::array<double, 3> linear_shape(const Space &space, double t)
    {
      const auto [from, to, part] = space.linear_piece(t);
      std::array<double, 3> shape = {};
      shape[from] = 1 - part;
      shape[to] = part;
      return shape;
    }

    /// A face, and the arc lengths between which a rule of quadrature lies on it.
    std::vector<std::tuple<std::size_t, double, double>> stretches_of(const Space &space, bool by_halves)
    {
      std::vector<std::tuple<std::size_t, double, double>> stretches;
      for (std::size_t f = 0; f < space.faces.size(); ++f)
      {
        auto [start, end] = space.faces[f].arcs;
        if (const double middle = (start + end) / 2; by_halves)
          stretches.emplace_back(f, std::exchange(start, middle), middle);
        stretches.emplace_back(f, start, end);
      }
      return stretches;
    }
  } // namespace

  std::vector<WallPoint> wall_points(const Space &space, const FrontManifold &manifold, const Box &box,
                                     const Microstructure &metal, bool by_halves)
  {
    const Front &front = manifold.front();
    const std::vector<double> &arcs = manifold.arcs();
    const dealii::QGauss<1> short_rule(2);
    const dealii::QGauss<1> long_rule(3);

    std::vector<WallPoint> points;
    for (const auto &[f, first, last] : stretches_of(space, by_halves))
    {
      const auto [start, end] = space.faces[f].arcs;
      for (std::size_t i = manifold.face_at(first); i + 1 < front.size() && arcs[i] < last; ++i)
      {
        if (!is_wall(front, i))
          continue;
        const double from = std::max(first, arcs[i]);
        const double length = std::min(last, arcs[i + 1]) - from;
        const Vec2 tangent = unit(face(front, i));
        const Grain &grain = grain_behind(front, i, metal);
        const dealii::QGauss<1> &rule = length < (end - start) / 2 ? short_rule : long_rule;
        for (unsigned q = 0; q < rule.size(); ++q)
        {
          const double arc = from + length * rule.point(q)[0];
          const Vec2 position = front[i].position + (arc - arcs[i]) * tangent;
          points.push_back({f, space.face_shape((arc - start) / (end - start)), arc, position,
                            turned_right(tangent), &grain,
                            1e-6 * length * rule.weight(q) * box.thickness(position.x), front[i].scale,
                            grain.face(turned_right(tangent))});
        }
      }
    }
    return points;
  }

  void add_passive_points(const Space &space, const FrontManifold &manifold, const Box &box,
                          const Microstructure &metal, const std::vector<Junction> &junctions,
                          std::vector<WallPoint> &points, bool by_halves)
  {
    const Front &front = manifold.front();
    const std::vector<double> &arcs = manifold.arcs();
    const dealii::QGauss<1> rule(3);
    for (const auto &[f, first, last] : stretches_of(space, by_halves))
    {
      const auto [start, end] = space.faces[f].arcs;
      for (std::size_t i = manifold.face_at(first); i + 1 < front.size() && arcs[i] < last; ++i)
      {
        if (is_wall(front, i))
          continue;
        const double arc_less_x = arcs[i] - front[i].position.x;
        double left = std::max(first, arcs[i]) - arc_less_x;
        const double right = std::min(last, arcs[i + 1]) - arc_less_x;
        std::vector<Junction> ends = junctions_between(junctions, left, right);
        ends.push_back({right});
        for (const Junction &next : ends)
        {
          for (unsigned q = 0; q < rule.size(); ++q)
          {
            const double x = left + (next.x - left) * rule.point(q)[0], arc = x + arc_less_x;
            points.push_back({f,
                              space.face_shape((arc - start) / (end - start)),
                              arc,
                              {x, 0},
                              {0, -1},
                              &metal.grain_at({x, -skin_depth}),
                              1e-6 * (next.x - left) * rule.weight(q) * box.thickness(x),
                              box.height,
                              Grain::Face(),
                              true});
          }
          left = next.x;
        }
      }
    }
  }

  std::vector<double> spread_to_nodes(const Space &space, const std::vector<WallPoint> &points,
                                      const std::vector<double> &values)
  {
    std::vector<double> sums(space.dofs.size(), 0.0), weights(space.dofs.size(), 0.0);
    for (std::size_t k = 0; k < points.size(); ++k)
      for (unsigned a = 0; a <= space.element.degree; ++a)
      {
        const unsigned node = space.faces[points[k].face].nodes[a];
        const double weight = points[k].area * points[k].shape[a] * points[k].shape[a];
        sums[node] += weight * values[k];
        weights[node] += weight;
      }
    for (std::size_t node = 0; node < sums.size(); ++node)
      sums[node] = weights[node] > 0 ? sums[node] / weights[node] : 0;
    return sums;
  }

  Profile trace(const std::vector<WallPoint> &points, const std::vector<double> &values, MPI_Comm comm)
  {
    std::vector<Vec2> samples;
    for (std::size_t k = 0; k < points.size(); ++k)
      if (points[k].can_dissolve())
        samples.push_back({points[k].arc, values[k]});
    return join(std::move(samples), comm);
  }

  Profile held_to_mouths(const Profile &samples, const FrontManifold &manifold)
  {
    Profile held;
    std::size_t next = 0;
    for (const Wall &wall : walls_of(manifold.front()))
    {
      const double begin = manifold.arcs()[wall.first], end = manifold.arcs()[wall.last];
      const std::size_t first = next;
      for (; next < samples.at.size() && samples.at[next] <= end; ++next)
      {
        if (next == first)
          held.append(std::min(begin, samples.at[next]), samples.value[next]);
        held.append(samples.at[next], samples.value[next]);
      }
      if (next > first)
        held.append(end, held.value.back());
    }
    return held.at.empty() ? samples : held;
  }

  Profile trace(const Space &space, const FrontManifold &manifold, const std::vector<double> &by_node,
                int passive_pieces, bool is_linear)
  {
    const std::vector<double> &arcs = manifold.arcs();
    std::vector<Vec2> samples;
    for (const Space::Face &face : space.faces)
    {
      const double start = face.arcs[0], end = face.arcs[1];
      const auto sample = [&](double arc)
      {
        const double t = (arc - start) / (end - start);
        const std::array<double, 3> shape = is_linear ? linear_shape(space, t) : space.face_shape(t);
        samples.push_back({arc, shape[0] * by_node[face.nodes[0]] + shape[1] * by_node[face.nodes[1]] +
                                    shape[2] * by_node[face.nodes[2]]});
      };
      samples.push_back({start, by_node[face.nodes[0]]});
      for (std::size_t i = manifold.face_at(start) + 1; i < arcs.size() && arcs[i] < end; ++i)
        sample(arcs[i]);
      for (int piece = 1; piece < passive_pieces; ++piece)
        if (const double arc = start + (end - start) * piece / passive_pieces;
            !is_wall(manifold.front(), manifold.face_at(arc)))
          sample(arc);
      if (end >= manifold.length())
        samples.push_back({end, by_node[face.nodes[1]]});
    }
    return join(std::move(samples), space.comm());
  }
} // namespace pitfront
