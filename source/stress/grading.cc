#include "grading.h"

#include <algorithm>
#include <unordered_map>

namespace pitfront::stress
{
  namespace
  {
    /// What is cheap in a cross-section is not in three dimensions.
    struct Budget
    {
      /// In cells: how far from a wall a cell is still split for it.
      double margin;

      /// How many times smaller than the others the cells in a notch may be.
      double finest_notch;

      /// As many as p4est has.
      int levels;
    };
    constexpr Budget in_plane = {1.5, 256, 28}, in_space = {0.5, 4, 17};

    /// A cell is split if it is this many times larger than wanted, so that on average it is as wanted.
    constexpr double slack = 1.414;

    /// The averaging length, and the metal that is left under a wall, count as this many radii.
    constexpr double radii_per_length = 4;

    /// In radians: a wall that turns by less within a few cells has no notch to warn of.
    constexpr double sharp_turn = 0.8;

    /// Beyond this many, roots are made as large as the plate is thin.
    constexpr double many_roots = 5000;

    /// A facet, with the size of its cells and the least that a notch may make of that.
    struct Demand
    {
      const Facet *facet;
      double wanted;
      double least;
    };

    /// Sums over the wall in and round a cell.
    struct Window
    {
      /// The angle through which the wall turns, as if it were an arc, from the covariance of its normals.
      double turn() const
      {
        double squares = 0;
        for (int axis = 0; axis < 3; ++axis)
        {
          const Vec3 row = (1 / area) * (spread[axis] - normal[axis] / area * normal);
          squares += dot(row, row);
        }
        return std::sqrt(12 * std::sqrt(squares));
      }

      /// Whether it bends round the electrolyte. In a cross-section a ridge of metal bears no stress, and
      /// needs no cells. In three dimensions its crest is a saddle, which may bear the most.
      bool is_hollow() const { return moment < dot(place, normal) / area; }

      void add(Vec3 point, Vec3 its_normal)
      {
        const double its_area = norm(its_normal);
        area += its_area;
        for (int axis = 0; axis < 3; ++axis)
          spread[axis] = spread[axis] + its_normal[axis] / its_area * its_normal;
        normal = normal + its_normal;
        place = place + its_area * point;
        moment += dot(point, its_normal);
      }

      double area = 0, moment = 0, wanted = HUGE_VAL, least = HUGE_VAL;
      Vec3 normal, place;
      std::array<Vec3, 3> spread;
    };

    /// Each is a point and an area.
    using Pieces = std::vector<std::pair<Vec3, Vec3>>;

    /// Adds the pieces of a facet, which is halved until no edge exceeds a length.
    void cut_up(Facet facet, int dim, double length, Pieces &pieces)
    {
      auto &[a, b, c] = facet.corners;
      for (int turn = 0; turn < 2 && dim == 3; ++turn)
        if (distance(a, b) < std::max(distance(b, c), distance(c, a)))
          facet.corners = {b, c, a};
      if (distance(a, b) <= length)
        return pieces.push_back({facet.centre(dim), facet.area(dim)});
      const Vec3 middle = 0.5 * (a + b);
      cut_up({{a, middle, c}}, dim, length, pieces);
      cut_up({{middle, b, c}}, dim, length, pieces);
    }

    /// Adds the images of some pieces in a side that is within reach.
    void mirror(Pieces &pieces, int axis, double side, double reach)
    {
      for (std::size_t n = pieces.size(); n-- > 0;)
        if (auto [point, area] = pieces[n]; std::abs(point[axis] - side) < reach)
        {
          point[axis] = 2 * side - point[axis];
          area[axis] = -area[axis];
          pieces.emplace_back(point, area);
        }
    }

    std::vector<Demand> demands_of(const Plate &plate, const Facets &walls, double cells, double length)
    {
      const double finest = (plate.dim == 3 ? in_space : in_plane).finest_notch;
      std::vector<Demand> demands;
      for (const Facet &facet : walls)
        if (const Vec3 centre = facet.centre(plate.dim);
            !plate.is_in_cover(centre) && norm(facet.area(plate.dim)) > 0)
        {
          const double plain = facet.scale / cells,
                       left = radii_per_length * (centre.y - plate.low.y) / cells;

          // Without a length, smaller cells would only show the kinks between the facets.
          const double least = length > 0       ? radii_per_length * length / cells
                               : plate.dim == 3 ? plain / 2
                                                : norm(facet.area(2));
          demands.push_back(
              {&facet, std::min(plain, std::max(left, plain / finest)), std::max(least, plain / finest)});
        }
      return demands;
    }

    double median_size(const std::vector<Demand> &demands)
    {
      std::vector<double> sizes(demands.size());
      std::transform(demands.begin(), demands.end(), sizes.begin(),
                     [](const Demand &one) { return one.wanted; });
      const auto middle = sizes.begin() + std::ptrdiff_t(sizes.size() / 2);
      std::nth_element(sizes.begin(), middle, sizes.end());
      return *middle;
    }

    /// The cells of one level, whether or not they exist.
    struct Level
    {
      using Key = Grading::Key;

      /// Of the cell round a point that is shifted by some cells along every axis, or the nearest in the
      /// plate.
      Key key_of(Vec3 point, double shift = 0) const
      {
        const Vec3 offset = point - plate.low;
        const auto along = [&](int axis)
        {
          const double last = std::round(plate.extent()[axis] / edges[axis]) - 1;
          return static_cast<long>(std::clamp(offset[axis] / edges[axis] + shift, 0.0, last));
        };
        return {along(0), along(1), plate.dim == 3 ? along(2) : 0};
      }

      void add(const Demand &demand, Vec3 point, Vec3 area)
      {
        const Key first = key_of(point, -margin), last = key_of(point, margin);
        for (long k = first[2]; k <= last[2]; ++k)
          for (long j = first[1]; j <= last[1]; ++j)
            for (long i = first[0]; i <= last[0]; ++i)
            {
              Window &window = windows[{i, j, k}];
              window.add(point - plate.low - scaled(Vec3(double(i), double(j), double(k)), edges), area);
              window.wanted = std::min(window.wanted, demand.wanted);
              window.least = std::min(window.least, demand.least);
            }
      }

      void add(const Demand &demand)
      {
        pieces.clear();
        cut_up(*demand.facet, plate.dim, width / (plate.dim == 3 ? 1 : 4), pieces);
        for (int axis = 0; axis < plate.dim; axis += 2)
          for (const double side : {plate.low[axis], plate.high[axis]})
            mirror(pieces, axis, side, margin * width);
        for (const auto &[point, area] : pieces)
          add(demand, point, area);
      }

      const Plate &plate;
      Vec3 edges;
      double width, margin;
      std::unordered_map<Key, Window, boost::hash<Key>> windows = {};
      Pieces pieces = {};
    };
  } // namespace

  Grading::Grading(const Plate &plate_, const Facets &walls, double cells_per_radius, double averaging_length)
      : plate(plate_)
  {
    const Budget &budget = plate.dim == 3 ? in_space : in_plane;
    std::vector<Demand> demands = demands_of(plate, walls, cells_per_radius, averaging_length);
    tile(demands.empty() ? plate.extent().y : median_size(demands));

    // A round pit turns by less within a window, on any cells that it may have.
    const double greatest_turn = 1.7 * (1 + 2 * budget.margin) / cells_per_radius;
    while (levels() < budget.levels)
    {
      Level level{plate, size(levels()), width(levels()), budget.margin};
      for (const Demand &demand : demands)
        level.add(demand);
      Keys keys;
      for (const auto &[key, window] : level.windows)
      {
        const bool is_notch = (plate.dim == 3 || window.is_hollow()) && window.turn() > greatest_turn;
        if (level.width > slack * window.wanted || (is_notch && level.width > slack * window.least))
          keys.insert(key);
        else if (is_notch && window.turn() > sharp_turn && level.width > 2 * averaging_length)
          has_unresolved_notch = true;
      }
      if (keys.empty())
        return;

      // Only a facet in a cell that is split has a say on the next level.
      const auto is_settled = [&](const Demand &demand)
      {
        level.pieces.clear();
        cut_up(*demand.facet, plate.dim, level.width, level.pieces);
        return std::none_of(level.pieces.begin(), level.pieces.end(),
                            [&](const auto &piece) { return keys.count(level.key_of(piece.first)) > 0; });
      };
      demands.erase(std::remove_if(demands.begin(), demands.end(), is_settled), demands.end());
      split.push_back(std::move(keys));
    }
    has_unresolved_notch = true;
  }

  void Grading::tile(double wanted)
  {
    const Vec3 extent = plate.extent();
    const double thinnest = std::min({extent.x, extent.y, plate.dim == 3 ? extent.z : HUGE_VAL});
    double edge = std::ldexp(wanted, std::ilogb(thinnest / 1.5 / wanted));
    if (extent.x / edge * extent.y / edge * (plate.dim == 3 ? extent.z / edge : 1) > many_roots)
      edge = std::max(2 * edge, thinnest);
    root = extent;
    for (int axis = 0; axis < plate.dim; ++axis)
    {
      roots[axis] = static_cast<unsigned>(std::max(1L, std::lround(extent[axis] / edge)));
      root[axis] /= roots[axis];
    }
  }

  double Grading::width(int level) const
  {
    const Vec3 edges = size(level);
    return plate.dim == 3 ? std::cbrt(edges.x * edges.y * edges.z) : std::sqrt(edges.x * edges.y);
  }

  bool Grading::splits(int level, Vec3 point) const
  {
    return split[level].count(Level{plate, size(level), width(level), 0}.key_of(point)) > 0;
  }
} // namespace pitfront::stress
