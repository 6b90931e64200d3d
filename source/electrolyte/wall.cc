#include <pitfront/electrolyte/wall.h>
#include <pitfront/front/shape.h>
#include <pitfront/parallel/mpi.h>

#include <deal.II/base/quadrature_lib.h>

namespace pitfront
{
  std::vector<WallPoint> wall_points(const Space &space, const FrontManifold &manifold, const Box &box,
                                     const Microstructure &metal)
  {
    const Front &front = manifold.front();
    const std::vector<double> &arcs = manifold.arcs();
    const dealii::QGauss<1> short_rule(2);
    const dealii::QGauss<1> long_rule(3);

    std::vector<WallPoint> points;
    for (std::size_t f = 0; f < space.faces.size(); ++f)
    {
      const auto [start, end] = space.faces[f].arcs;
      for (std::size_t i = manifold.face_at(start); i + 1 < front.size() && arcs[i] < end; ++i)
      {
        if (!is_wall(front, i))
          continue;
        const double from = std::max(start, arcs[i]);
        const double length = std::min(end, arcs[i + 1]) - from;
        const Vec2 tangent = unit(face(front, i));
        const Grain &grain = grain_behind(front, i, metal);
        const dealii::QGauss<1> &rule = length < (end - start) / 2 ? short_rule : long_rule;
        for (unsigned q = 0; q < rule.size(); ++q)
        {
          const double arc = from + length * rule.point(q)[0];
          const Vec2 position = front[i].position + (arc - arcs[i]) * tangent;
          points.push_back({f, space.face_shape((arc - start) / (end - start)), arc, position,
                            turned_right(tangent), &grain,
                            1e-6 * length * rule.weight(q) * box.thickness(position.x), front[i].scale});
        }
      }
    }
    return points;
  }

  Profile trace(const std::vector<WallPoint> &points, const std::vector<double> &values, MPI_Comm comm)
  {
    std::vector<std::array<double, 2>> samples;
    for (std::size_t k = 0; k < points.size(); ++k)
      samples.push_back({points[k].arc, values[k]});
    samples = mpi::all_gather(samples, comm);
    std::sort(samples.begin(), samples.end());

    Profile profile;
    for (const auto &[arc, value] : samples)
      profile.append(arc, value);
    if (samples.empty())
      profile.append(0, 0);
    return profile;
  }

  Profile trace(const Space &space, const FrontManifold &manifold, const std::vector<double> &by_node)
  {
    struct Piece
    {
      std::array<double, 2> arcs;
      std::array<double, 3> values;
    };
    std::vector<Piece> pieces;
    for (const Space::Face &f : space.faces)
      pieces.push_back({f.arcs, {by_node[f.nodes[0]], by_node[f.nodes[1]], by_node[f.nodes[2]]}});
    pieces = mpi::all_gather(pieces, space.comm());
    std::sort(pieces.begin(), pieces.end(), [](const Piece &a, const Piece &b) { return a.arcs < b.arcs; });

    Profile profile;
    auto marker = manifold.arcs().begin();
    for (const Piece &piece : pieces)
    {
      const auto [start, end] = piece.arcs;
      profile.append(start, piece.values[0]);
      for (; marker != manifold.arcs().end() && *marker < end; ++marker)
        if (*marker > start)
        {
          const std::array<double, 3> shape = space.face_shape((*marker - start) / (end - start));
          profile.append(*marker, shape[0] * piece.values[0] + shape[1] * piece.values[1] +
                                      shape[2] * piece.values[2]);
        }
    }
    profile.append(pieces.back().arcs[1], pieces.back().values[1]);
    return profile;
  }
} // namespace pitfront
