#include <pitfront/front/mouths.h>
#include <pitfront/mesh/corners.h>

#include <set>

namespace pitfront
{
  namespace
  {
    /// Turns in radians: the least that makes a corner, and the most that two cells at one node can take.
    constexpr double least_turn = 0.5;
    constexpr double sharpest_ridge = 1.85;
    constexpr double sharpest_groove = 2.15;

    /// In edge lengths: the chords that measure a turn, the room that a kink needs, and the longest tip.
    constexpr double turn_reach = 0.25;
    constexpr double kink_room = 0.4;
    constexpr double longest_tip = 2;

    /// Adds arc lengths from `from` up to `to`, half an edge apart, each with the size there.
    void sample(double from, double to, const std::function<double(double)> &size_at,
                std::vector<Vec2> &samples)
    {
      for (double arc = from; arc < to; arc += samples.back().y / 2)
        samples.push_back({arc, size_at(arc)});
    }

    /// A mouth, or a marker at which the front turns by more than `least_turn`.
    struct Candidate
    {
      double arc;
      double turn;
      bool is_mouth;
    };

    std::vector<Candidate> find_candidates(const FrontManifold &manifold, const Demand &demand)
    {
      const Front &front = manifold.front();
      return manifold.collect<Candidate>(
          [&](std::size_t first, std::size_t last, std::vector<Candidate> &found)
          {
            for (std::size_t i = std::max<std::size_t>(first, 1); i < last; ++i)
            {
              const double arc = manifold.arcs()[i];
              const Vec2 in = face(front, i - 1);
              const Vec2 out = face(front, i);
              if (is_mouth(front, i))
                found.push_back({arc, 0, true});
              else if (dot(in, out) < 0.995 * norm(in) * norm(out))
                if (const double turn = std::abs(manifold.turn(arc, arc, turn_reach * demand.size(arc)));
                    turn > least_turn)
                  found.push_back({arc, turn, false});
            }
          });
    }

    /// The arc lengths of the ends, the mouths, and the sharpest kink of each neighbourhood.
    std::set<double> find_features(const FrontManifold &manifold, const Demand &demand)
    {
      std::set<double> features = {0, manifold.length()};
      std::vector<std::pair<double, double>> kinks;
      for (const Candidate &candidate : find_candidates(manifold, demand))
        if (candidate.is_mouth)
          features.insert(candidate.arc);
        else
          kinks.emplace_back(candidate.turn, candidate.arc);

      std::sort(kinks.rbegin(), kinks.rend());
      for (const auto &[turn, arc] : kinks)
      {
        const double room = kink_room * demand.size(arc);
        if (*features.lower_bound(arc - room) > arc + room)
          features.insert(arc);
      }
      return features;
    }

    /// A stretch of the front that the mesh takes as one corner, or cuts off as a tip.
    struct Feature
    {
      double from = 0;
      double to = 0;
      double turn = 0;
      bool tip = false;
    };

    /// The two ends of the face that cuts a feature off. At a side wall it is level.
    Segment cut_across(const FrontManifold &manifold, double from, double to)
    {
      Segment cut{manifold.point(from), manifold.point(to)};
      if (from <= 0)
        cut.a.y = cut.b.y;
      else if (to >= manifold.length())
        cut.b.y = cut.a.y;
      return cut;
    }

    /// Measures a feature and, if it is too sharp, widens it until the cut across it is wide enough.
    void blunt(Feature &feature, const FrontManifold &manifold, double size, double finest)
    {
      feature.turn = manifold.turn(feature.from, feature.to, turn_reach * size);
      feature.tip = feature.tip || feature.turn < -sharpest_ridge || feature.turn > sharpest_groove;
      if (!feature.tip)
        return;

      const auto too_narrow = [&](double margin)
      {
        const Segment cut = cut_across(manifold, feature.from - margin, feature.to + margin);
        return distance(cut.a, cut.b) < finest * size;
      };
      double low = 0;
      double high = too_narrow(0) ? finest * size / 2 : 0;
      while (too_narrow(high) && high < longest_tip * size)
        low = std::exchange(high, std::min(2 * high, longest_tip * size));
      for (int k = 0; k < 12; ++k)
        (too_narrow((low + high) / 2) ? low : high) = (low + high) / 2;
      feature.from = std::max(0.0, feature.from - high);
      feature.to = std::min(manifold.length(), feature.to + high);
    }

    bool is_level(const FrontManifold &manifold, double from, double to)
    {
      const Front &front = manifold.front();
      for (std::size_t i = manifold.face_at(from); i + 1 < front.size() && manifold.arcs()[i] < to; ++i)
        if (is_wall(front, i) || face(front, i).y != 0)
          return false;
      return true;
    }
  } // namespace

  Demand::Demand(double length, const std::function<double(double)> &size_at)
  {
    std::vector<Vec2> samples;
    sample(0, length, size_at, samples);
    samples.push_back({length, size_at(length)});
    integrate(samples);
  }

  Demand::Demand(const FrontManifold &manifold, const std::function<double(Vec2)> &size_at)
  {
    const auto on_front = [&](double at) { return size_at(manifold.point(at)); };
    std::vector<Vec2> samples =
        manifold.collect<Vec2>([&](std::size_t first, std::size_t last, std::vector<Vec2> &found)
                               { sample(manifold.arcs()[first], manifold.arcs()[last], on_front, found); });
    samples.push_back({manifold.length(), on_front(manifold.length())});
    integrate(samples);
  }

  void Demand::integrate(const std::vector<Vec2> &samples)
  {
    double edges = 0;
    Vec2 last = samples.front();
    for (const Vec2 next : samples)
    {
      edges += (next.x - last.x) * (1 / next.y + 1 / last.y) / 2;
      size.append(next.x, next.y);
      count.append(next.x, edges);
      last = next;
    }
    arc = {count.value, count.at};
  }

  std::vector<Corner> find_corners(const FrontManifold &manifold, const Demand &demand, double finest)
  {
    const auto touch = [&](const Feature &a, const Feature &b)
    { return b.from - a.to < finest * demand.size(a.to); };

    // Gather what is too close to tell apart, then blunt it, which may bring it close to more.
    std::vector<Feature> clusters;
    for (const double arc : find_features(manifold, demand))
      if (const Feature next{arc, arc}; !clusters.empty() && touch(clusters.back(), next))
        clusters.back().to = arc;
      else
        clusters.push_back(next);

    std::vector<Feature> features;
    for (Feature feature : clusters)
    {
      blunt(feature, manifold, demand.size((feature.from + feature.to) / 2), finest);
      for (; !features.empty() && touch(features.back(), feature); features.pop_back())
      {
        const Feature &last = features.back();
        feature = {std::min(last.from, feature.from), std::max(last.to, feature.to), 0, true};
        blunt(feature, manifold, demand.size((feature.from + feature.to) / 2), finest);
      }
      features.push_back(feature);
    }

    std::vector<Corner> corners;
    for (const Feature &feature : features)
      if (feature.tip)
      {
        const Segment cut = cut_across(manifold, feature.from, feature.to);
        corners.push_back({feature.from, cut.a, Stretch::tip, feature.turn / 2});
        corners.push_back({feature.to, cut.b, Stretch::curved, feature.turn / 2});
      }
      else
      {
        const double middle = (feature.from + feature.to) / 2;
        const double arc = feature.from <= 0 ? 0 : feature.to >= manifold.length() ? feature.to : middle;
        corners.push_back({arc, manifold.point(arc), Stretch::curved, feature.turn});
      }
    for (std::size_t k = 0; k + 1 < corners.size(); ++k)
      if (corners[k].stretch == Stretch::curved && is_level(manifold, corners[k].arc, corners[k + 1].arc))
        corners[k].stretch = Stretch::level;
    return corners;
  }
} // namespace pitfront
