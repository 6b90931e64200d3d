#include <pitfront/octree/cut_mesh.h>

namespace pitfront
{
  namespace
  {
    /// The conductivity of the metal in a cut cell, over that of the electrolyte. It keeps a node that has
    /// hardly any electrolyte from spoiling the condition of the matrix.
    constexpr float metal_conductivity = 1e-3F;

    /**
     * Under an insulating top, a field hardly varies across a cell that is far wider than high, and multigrid
     * would take as many iterations as it is flat. So it conducts upwards no better than a cell of this
     * aspect. That adds a twentieth of the drop that its own current has along the film.
     */
    constexpr double flattest = 3;

    /// What the cells of all ranks make of a node of the octree.
    enum Use : unsigned
    {
      above = 1,
      below = 2,
      joined = 4,
      corner = 8,
      top = 16
    };
    constexpr int uses = 5;

    /// More than the ranks that can share a node.
    constexpr int bits_per_use = 8;

    int unknowns_at(unsigned use)
    {
      return (use & joined) != 0 ? 1 : int((use & above) != 0) + int((use & below) != 0);
    }
  } // namespace

  CutMesh::CutMesh(const LevelSet &front, Bricks bricks, bool has_cathode, bool by_halves_)
      : lattice(front.rules().lattice), comm(front.partition().comm), by_halves(by_halves_)
  {
    const Microstructure &metal = *front.rules().metal;
    const Lid lid = front.lid();
    std::vector<Octant> targets = surface_targets(front, lid);
    targets.insert(targets.end(), bricks.targets.begin(), bricks.targets.end());
    const Octree octree(lattice, targets, comm, bricks.walls);
    bricks.deliver(octree, has_cathode, comm);

    cells.reserve(octree.leaves.size());
    std::vector<bool> open;
    Bricks::Content content;
    for (const Octree::Leaf &leaf : octree.leaves)
    {
      content.cut.clear();
      content.wet.clear();
      bricks.look_up(leaf.octant, content);
      if ((content.cut.empty() && content.wet.empty()) ||
          leaf.octant.j < -lattice.layers_above(leaf.octant.level))
        continue;
      const bool fills_film = leaf.octant.j < 0 && leaf.octant.level <= lattice.film_level;
      Cell &cell = cells.emplace_back(Cell{leaf.octant, &element::Constraints::of(leaf.hanging, fills_film)});
      std::copy(leaf.nodes.begin(), leaf.nodes.end(), cell.nodes.begin());
      if (leaf.octant.j < 0 && !cut_by_lid(lid))
      {
        cells.pop_back();
        continue;
      }
      if (leaf.octant.j < 0 && has_cathode)
        add_passive_sites(bricks, lid, metal);
      const bool wet_top = content.cut.empty() || cut_by_wall(content, metal, bricks.applied_potential);
      open.push_back(leaf.octant.j == 0 && wet_top &&
                     (lid.thickness == 0 || is_under_a_hole(leaf.octant, lid)));
    }
    number_unknowns(octree, open);
  }

  element::Values CutMesh::values_in(const Cell &cell, const std::vector<double> &by_node) const
  {
    element::Values listed;
    for (int n = 0; n < element::nodes; ++n)
      listed[n] = by_node[cell.nodes[n]];
    return cell.constraints->distribute(listed);
  }

  bool CutMesh::is_flat(const Octant &octant) const
  {
    const Vec3 edges = frame(octant).second;
    return edges.x > flattest * -edges.y;
  }

  element::Tensor CutMesh::stiffness(const Octant &octant, const std::array<float, 64> &weights,
                                     bool grounded_top) const
  {
    const Vec3 edges = frame(octant).second;
    return element::Tensor::stiffness(
        weights, 1e-6 * Vec3(edges.x, -edges.y, edges.z),
        !grounded_top && is_flat(octant) ? std::pow(flattest * edges.y / edges.x, 2) : 1);
  }

  const element::Tensor &CutMesh::stiffness(const Cell &cell, bool grounded_top) const
  {
    const auto flat = grounded_top || cell.octant.j >= 0 ? flat_cuts.end() : flat_cuts.find(cell.cut);
    return flat != flat_cuts.end() ? flat->second : cuts[cell.cut].stiffness;
  }

  std::array<float, 64> CutMesh::Cut::weights() const
  {
    std::array<float, 64> all = {};
    for (std::size_t n = 0; n < wet.size(); ++n)
      all[n] = metal_conductivity + (1 - metal_conductivity) * float(wet[n]) / 255;
    return all;
  }

  CutMesh::Cut &CutMesh::add_cut(const std::array<float, 64> &wet)
  {
    cells.back().cut = static_cast<int>(cuts.size());
    Cut &cut = cuts.emplace_back();
    std::array<float, 64> weights = {};
    for (std::size_t n = 0; n < wet.size(); ++n)
    {
      weights[n] = wet[n] + metal_conductivity * (1 - wet[n]);
      cut.wet_part += wet[n] / 64;
      cut.wet[n] = static_cast<std::uint8_t>(std::lround(255 * std::clamp(wet[n], 0.F, 1.F)));
    }
    cut.stiffness = stiffness(cells.back().octant, weights, true);
    if (is_flat(cells.back().octant))
      flat_cuts.emplace(cells.back().cut, stiffness(cells.back().octant, weights, false));
    return cut;
  }

  void CutMesh::number_unknowns(const Octree &octree, const std::vector<bool> &open)
  {
    std::vector<unsigned> use(octree.node_numbers.size(), 0);
    for (std::size_t c = 0; c < cells.size(); ++c)
    {
      const Octant &octant = cells[c].octant;
      const unsigned first_layer =
          (open[c] ? joined : 0U) | (octant.j == -lattice.layers_above(octant.level) ? top : 0U);
      for (int n = 0; n < element::nodes; ++n)
        use[cells[c].nodes[n]] |= (octant.j < 0 ? above : below) | (n / 3 % 3 == 0 ? first_layer : 0);
      for (const int n : element::corner_nodes)
        use[cells[c].nodes[n]] |= corner;
    }

    // The owner of a node learns its uses, as the digits of a sum, and then tells all its first numbers.
    petsc::Vector by_node;
    petsc::check(
        VecCreateMPI(comm, static_cast<PetscInt>(octree.owned_nodes), PETSC_DETERMINE, by_node.address()));
    const petsc::Gather gather(by_node, {octree.node_numbers.begin(), octree.node_numbers.end()});
    std::vector<double> digits(use.size());
    for (std::size_t n = 0; n < use.size(); ++n)
      for (int bit = 0; bit < uses; ++bit)
        digits[n] += double(std::uint64_t(use[n] >> bit & 1) << bit * bits_per_use);
    gather.add_to(by_node, digits);
    digits = gather(by_node);
    for (std::size_t n = 0; n < use.size(); ++n)
      for (int bit = 0; bit < uses; ++bit)
        use[n] |= (std::uint64_t(digits[n]) >> bit * bits_per_use) % (1 << bits_per_use) != 0 ? 1U << bit : 0;

    const auto first_numbers = [&](Numbering &numbering, unsigned needed)
    {
      const auto count = [&](std::size_t n) { return (use[n] & needed) == needed ? unknowns_at(use[n]) : 0; };
      for (std::size_t n = 0; n < octree.owned_nodes; ++n)
        numbering.owned += count(n);
      std::size_t next = mpi::sum_before(numbering.owned, comm);
      {
        const petsc::View view(by_node);
        for (std::size_t n = 0; n < octree.owned_nodes; next += count(n++))
          view[n] = double(next);
      }
      return gather(by_node);
    };
    const std::vector<double> first_unknown = first_numbers(unknowns, 0);
    const std::vector<double> first_corner = first_numbers(corners, corner);

    constexpr unsigned none = std::numeric_limits<unsigned>::max();
    std::vector<std::array<unsigned, 2>> places(use.size(), {none, none});
    for (Cell &cell : cells)
      for (unsigned &node : cell.nodes)
      {
        const int second = cell.octant.j >= 0 && unknowns_at(use[node]) == 2 ? 1 : 0;
        const auto add = [&](Numbering &numbering, const std::vector<double> &first)
        {
          numbering.numbers.push_back(static_cast<PetscInt>(first[node]) + second);
          numbering.on_top.push_back((use[node] & top) != 0);
          return static_cast<unsigned>(numbering.numbers.size() - 1);
        };
        if (places[node][second] == none)
        {
          places[node][second] = add(unknowns, first_unknown);
          corner_of.push_back((use[node] & corner) != 0 ? add(corners, first_corner) : none);
        }
        node = places[node][second];
      }
  }
} // namespace pitfront
