#include <pitfront/front/segment_tree.h>
#include <pitfront/mesh/front_manifold.h>

namespace pitfront
{
  FrontManifold::FrontManifold(Front front_) : markers(std::move(front_)), marker_arcs(arc_lengths(markers))
  {
  }

  std::size_t FrontManifold::face_at(double arc) const
  {
    const auto next = std::upper_bound(marker_arcs.begin() + 1, marker_arcs.end() - 1, arc);
    return static_cast<std::size_t>(next - marker_arcs.begin()) - 1;
  }

  Vec2 FrontManifold::point(double arc) const
  {
    const std::size_t i = face_at(arc);
    if (arc >= marker_arcs[i + 1])
      return markers[i + 1].position;
    return lerp(markers[i].position, markers[i + 1].position,
                std::max(0.0, arc - marker_arcs[i]) / (marker_arcs[i + 1] - marker_arcs[i]));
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
    const Vec2 tangent = unit(face(markers, face_at(arc[0])));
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
    for (std::size_t i = 0; i + 1 < markers.size(); ++i)
    {
      const Segment segment{markers[i].position, markers[i + 1].position};
      const double t = segment.nearest(p);
      if (const double gap = distance(p, lerp(segment.a, segment.b, t)); gap < least)
      {
        least = gap;
        arc = marker_arcs[i] + t * (marker_arcs[i + 1] - marker_arcs[i]);
      }
    }
    return dealii::Point<1>(arc);
  }

  std::unique_ptr<dealii::Manifold<2, 2>> FrontManifold::clone() const
  {
    return std::make_unique<FrontManifold>(markers);
  }
} // namespace pitfront
