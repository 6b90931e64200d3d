#include <pitfront/front/motion.h>
#include <pitfront/mesh/front_manifold.h>

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace pitfront
{
  FrontManifold::Curve::Curve(Front markers_)
      : markers(std::move(markers_)), arcs(arc_lengths(markers)), pits(walls_of(markers).size())
  {
  }

  FrontManifold::FrontManifold(Front front_, MPI_Comm comm_)
      : curve(std::make_shared<Curve>(std::move(front_))), communicator(comm_)
  {
  }

  FrontManifold::FrontManifold(Growth start, std::shared_ptr<const FrontMotion> motion_, MPI_Comm comm_)
      : curve(std::make_shared<Curve>(std::move(start.front))), motion(std::move(motion_)),
        communicator(comm_), labels_are_arcs(true), now(start.time), passed_charge(start.charge),
        undissolved(start.undissolved_area), obstacle(motion->barrier(front()))
  {
  }

  Front FrontManifold::excerpt(std::size_t first, std::size_t last) const
  {
    Front part(front().begin() + static_cast<long>(first), front().begin() + static_cast<long>(last) + 1);
    for (std::size_t i = 0; i < part.size() && labels_are_arcs; ++i)
      part[i].label = arcs()[first + i];
    return part;
  }

  FrontShare FrontManifold::share() const
  {
    const mpi::Share faces(front().size() - 1, communicator);
    const std::size_t first = faces.begin - std::min<std::size_t>(faces.begin, 1);
    return {excerpt(first, std::min(faces.end + 1, front().size() - 1)), faces.begin - first,
            faces.end - first, arcs()[first]};
  }

  std::vector<double> FrontManifold::labels() const
  {
    if (labels_are_arcs)
      return arcs();
    std::vector<double> rising(front().size());
    double greatest = 0;
    for (std::size_t i = 0; i < rising.size(); ++i)
      rising[i] = greatest = std::max(greatest, front()[i].label);
    return rising;
  }

  std::size_t FrontManifold::face_at(double arc) const
  {
    return static_cast<std::size_t>(std::upper_bound(arcs().begin() + 1, arcs().end() - 1, arc) -
                                    arcs().begin()) -
           1;
  }

  Vec2 FrontManifold::point(double arc) const
  {
    const std::size_t i = face_at(arc);
    if (arc >= arcs()[i + 1])
      return front()[i + 1].position;
    return lerp(front()[i].position, front()[i + 1].position,
                std::max(0.0, arc - arcs()[i]) / (arcs()[i + 1] - arcs()[i]));
  }

  double FrontManifold::turn(double from, double to, double reach) const
  {
    const auto mirrored = [](Vec2 chord) { return Vec2{chord.x, -chord.y}; };
    const Vec2 in = point(from) - point(from - reach);
    const Vec2 out = point(to + reach) - point(to);
    if (from <= 0)
      return angle_between(mirrored(out), out);
    if (to >= length())
      return angle_between(in, mirrored(in));

    // Round a ligament, the turn may pass half a circle.
    const Vec2 across = point(to) - point(from);
    return norm(across) > 0 ? angle_between(in, across) + angle_between(across, out) : angle_between(in, out);
  }

  dealii::Point<2> FrontManifold::push_forward(const dealii::Point<1> &arc) const
  {
    const Vec2 p = point(arc[0]);
    return {p.x, p.y};
  }

  dealii::DerivativeForm<1, 1, 2> FrontManifold::push_forward_gradient(const dealii::Point<1> &arc) const
  {
    const Vec2 tangent = unit(face(front(), face_at(arc[0])));
    dealii::DerivativeForm<1, 1, 2> gradient;
    gradient[0][0] = tangent.x;
    gradient[1][0] = tangent.y;
    return gradient;
  }

  dealii::Point<1> FrontManifold::pull_back(const dealii::Point<2> &point) const
  {
    const Vec2 p{point[0], point[1]};
    double least = std::numeric_limits<double>::infinity();
    double arc = 0;
    for (std::size_t i = 0; i + 1 < front().size(); ++i)
    {
      const Segment segment{front()[i].position, front()[i + 1].position};
      const double t = segment.nearest(p);
      if (const double gap = distance(p, lerp(segment.a, segment.b, t)); gap < least)
      {
        least = gap;
        arc = arcs()[i] + t * (arcs()[i + 1] - arcs()[i]);
      }
    }
    return dealii::Point<1>(arc);
  }

  dealii::Point<2>
  FrontManifold::get_new_point_on_line(const dealii::Triangulation<2>::line_iterator &line) const
  {
    return (line->vertex(0) + line->vertex(1)) / 2;
  }

  std::unique_ptr<dealii::Manifold<2, 2>> FrontManifold::clone() const
  {
    return std::make_unique<FrontManifold>(*this);
  }
} // namespace pitfront
