#include <pitfront/level_set/cavity.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// Calls visit(node, distance in voxels) for this rank's nodes in a cavity or within the band round it.
    template <typename Visit>
    void for_each_node(const Band &band, const Cavity &cavity, const Visit &visit)
    {
      const Lattice &lattice = band.lattice();
      const Vec3 low = lattice.indices(band.level, {cavity.low.x, cavity.high.y, cavity.low.z});
      const Vec3 high = lattice.indices(band.level, {cavity.high.x, cavity.low.y, cavity.high.z});
      const auto from = [&](double index) { return int(std::max(0.0, std::ceil(index - band_width))); };
      const auto to = [&](double index, int last)
      { return int(std::min<double>(last, std::floor(index + band_width))); };
      const double voxel = lattice.voxel(band.level).y;
      for (int k = from(low.z); k <= to(high.z, lattice.last_k(band.level)); ++k)
        for (int i = from(low.x); i <= to(high.x, lattice.last_i(band.level)); ++i)
          if (band.owner(NodeColumn::key_of(i, k)) == band.partition->rank)
            for (int j = to(high.y, 1 << 30); j >= from(low.y); --j)
              if (const double phi = cavity.distance(lattice.position(band.level, Node{i, j, k})) / voxel;
                  phi <= band_width)
                visit(Node{i, j, k}, static_cast<float>(phi));
    }

    /// The first corner of the voxel that holds a point.
    Node voxel_of(const Band &band, Vec3 indices)
    {
      const auto whole = [](double index, int last) { return int(std::clamp<double>(index, 0, last - 1)); };
      return {whole(indices.x, band.lattice().last_i(band.level)), whole(indices.y, 1 << 30),
              whole(indices.z, band.lattice().last_k(band.level))};
    }
  } // namespace

  double scale_of(const PitSeed &seed)
  {
    return std::min({seed.width / 2, seed.depth, seed.length == 0 ? HUGE_VAL : seed.length / 2});
  }

  Cavity cavity_of(const PitSeed &seed, const Lattice &lattice)
  {
    const bool trench = seed.length == 0;
    const Vec3 centre(seed.centre, 0, trench ? 0 : seed.z);
    const Vec3 radii(seed.width / 2, seed.depth, trench ? -lattice.corner.z : seed.length / 2);
    const Vec3 inverse(1 / radii.x, 1 / radii.y, trench ? 0 : 1 / radii.z);

    Cavity cavity{centre - radii, centre + Vec3(radii.x, 0, radii.z), {}, scale_of(seed), {}};

    // Exact for a sphere, and to first order in the distance otherwise.
    cavity.distance = [centre, inverse, scale = cavity.scale](Vec3 point)
    {
      const Vec3 reduced = scaled(point - centre, inverse);
      const double radius = norm(reduced);
      return radius > 1e-9 ? radius * (radius - 1) / norm(scaled(reduced, inverse)) : -scale;
    };
    const int rings = trench ? std::min(64, int(radii.z / cavity.scale)) : 0;
    for (int ring = -rings; ring <= rings; ++ring)
      for (const Vec3 towards :
           {Vec3(-1, 0, 0), Vec3(1, 0, 0), Vec3(0, -1, 0), Vec3(0, 0, -1), Vec3(0, 0, 1)})
        if (!trench || towards.z == 0)
          cavity.marks.push_back(centre + scaled(towards + Vec3(0, 0, ring / (rings + 0.5)), radii));
    return cavity;
  }

  double open_cavity(Band &band, const Cavity &cavity, PitId pit, double time, Contacts &contacts)
  {
    double opened = 0;
    for_each_node(band, cavity,
                  [&](Node node, float phi)
                  {
                    NodeColumn &column = band.column_for(node);
                    const int n = NodeColumn::index_of(node);
                    column.rough = true;
                    if (is_wet(phi) && column.pit[n] == no_pit)
                    {
                      column.pit[n] = pit;
                      opened += node.j == 0 ? 0.5 : 1;
                    }
                    else if (is_wet(phi))
                      contacts.add(time, pit, column.pit[n], band.lattice().position(band.level, node));
                    column.phi[n] = std::max(std::min(column.phi[n], phi), -band_width);
                  });
    const Vec3 voxel = band.lattice().voxel(band.level);
    return opened * voxel.x * voxel.y * voxel.z;
  }

  void for_each_wet_node(const Band &band, const Cavity &cavity, int margin,
                         const std::function<void(NodeColumn::Key, Node, float)> &visit)
  {
    const Lattice &lattice = band.lattice();
    const Vec3 more(margin, margin, margin);
    const Node low =
        voxel_of(band, lattice.indices(band.level, {cavity.low.x, cavity.high.y, cavity.low.z}) - more);
    const Node high =
        voxel_of(band, lattice.indices(band.level, {cavity.high.x, cavity.low.y, cavity.high.z}) + more);
    const auto end = band.own.upper_bound({high.k + 1, high.i + 1});
    for (auto entry = band.own.lower_bound(NodeColumn::key_of(low.i, low.k)); entry != end; ++entry)
    {
      const auto &[key, column] = *entry;
      if (key.second > high.i + 1 || key.second + NodeColumn::side < low.i)
        continue;
      for (int j = low.j; j < std::min(column.layers(), high.j + 2); ++j)
        for (int k = 0; k < NodeColumn::side; ++k)
          for (int i = 0; i < NodeColumn::side; ++i)
            if (const float phi = column.phi[NodeColumn::index(i, j, k)]; is_wet(phi))
              visit(key, {i, j, k}, phi);
    }
  }

  PitId pit_within(const Band &band, const Cavity &cavity)
  {
    PitId pit = no_pit;
    for_each_wet_node(band, cavity, 0,
                      [&](NodeColumn::Key key, Node node, float)
                      {
                        const Node at{key.second + node.i, node.j, key.first + node.k};
                        if (pit == no_pit && cavity.distance(band.lattice().position(band.level, at)) <= 0)
                          pit = band.own.at(key).pit[NodeColumn::index_of(at)];
                      });
    return pit;
  }

  PitId pit_at(const Band &band, Vec3 point)
  {
    return depth_in_pit(band, point).first;
  }

  std::pair<PitId, double> depth_in_pit(const Band &band, Vec3 point)
  {
    const Vec3 indices = band.lattice().indices(band.level, point);
    const Node first = voxel_of(band, indices);
    if (band.own.count(NodeColumn::key_of(first.i, first.k)) == 0)
      return {no_pit, 0};
    const Vec3 part = indices - Vec3(first.i, first.j, first.k);
    double phi = 0;
    PitId pit = no_pit;
    for (int c = 0; c < 8; ++c)
    {
      const Node node{first.i + (c & 1), first.j + (c >> 1 & 1), first.k + (c >> 2)};
      const NodeColumn *column = band.find(NodeColumn::key_of(node.i, node.k));
      const bool stored = column != nullptr && node.j < column->layers();
      phi += (stored ? column->phi[NodeColumn::index_of(node)] : band_width) *
             ((c & 1) != 0 ? part.x : 1 - part.x) * ((c & 2) != 0 ? part.y : 1 - part.y) *
             ((c & 4) != 0 ? part.z : 1 - part.z);
      pit = std::max(pit, stored ? column->pit[NodeColumn::index_of(node)] : no_pit);
    }
    return {phi <= 0 ? pit : no_pit, -phi * band.lattice().voxel(band.level).y};
  }
} // namespace pitfront
