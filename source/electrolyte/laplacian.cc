#include <pitfront/base/errors.h>
#include <pitfront/electrolyte/laplacian.h>
#include <pitfront/parallel/mpi.h>

namespace pitfront
{
  namespace
  {
    using CellMatrix = std::array<std::array<double, Space::max_nodes_per_cell>, Space::max_nodes_per_cell>;

    /// The stiffness of an isoparametric cell with N nodes, in its lower triangle. Returns false if it is
    /// inverted.
    template <unsigned N>
    bool integrate(const Space &space, const Space::Cell &cell, const Box &box, CellMatrix &matrix)
    {
      const Vec2 origin = space.positions[cell[0]];
      std::array<Vec2, N> nodes;
      for (unsigned i = 0; i < N; ++i)
        nodes[i] = space.positions[cell[i]] - origin;

      matrix = {};
      for (const Space::GaussPoint &point : space.gauss_points)
      {
        Vec2 along_u;
        Vec2 along_v;
        double x = origin.x;
        for (unsigned i = 0; i < N; ++i)
        {
          along_u = along_u + point.gradient[i].x * nodes[i];
          along_v = along_v + point.gradient[i].y * nodes[i];
          x += point.value[i] * nodes[i].x;
        }
        const double determinant = cross(along_u, along_v);
        if (!(determinant > 0))
          return false;

        // The gradients, each turned by a quarter and times the determinant.
        const double weight = point.weight * box.thickness(x) / determinant;
        std::array<Vec2, N> turned;
        for (unsigned i = 0; i < N; ++i)
          turned[i] = point.gradient[i].x * along_v - point.gradient[i].y * along_u;
        for (unsigned i = 0; i < N; ++i)
          for (unsigned j = 0; j <= i; ++j)
            matrix[i][j] += weight * dot(turned[i], turned[j]);
      }
      return true;
    }
  } // namespace

  Laplacian::Laplacian(const Space &space_, const Box &box_)
      : space(space_), box(box_), hanging(space.positions.size(), nullptr)
  {
    for (const auto dof : space.relevant)
      rows.push_back(static_cast<PetscInt>(dof));
    for (const Space::Hanging &node : space.hanging)
      hanging[node.node] = &node;

    // The entries, in the order that assemble() follows.
    const dealii::IndexSet &owned = space.dof_handler.locally_owned_dofs();
    std::vector<SparseMatrix::Entry> entries;
    entries.reserve(100 * space.cells.size());
    for (const Space::Face &f : space.faces)
      for (std::size_t a = 0; a < 9; ++a)
        entries.push_back({f.nodes[a / 3], f.nodes[a % 3]});
    for (unsigned node = 0; node < rows.size(); ++node)
      if ((space.on_top[node] || hanging[node] != nullptr) && owned.is_element(rows[node]))
        entries.push_back({node, node});
    first_cell_entry = entries.size();
    std::vector<Term> terms;
    for (const Space::Cell &cell : space.cells)
    {
      expand(cell, terms);
      for (const Term &a : terms)
        for (const Term &b : terms)
          entries.push_back({a.node, b.node});
    }
    stiffness.emplace(space.comm(), owned.n_elements(), 1, rows, entries);
    values.assign(entries.size(), box.thickness(box.right));
    gather.emplace(petsc::vector_for(*stiffness), rows);
  }

  void Laplacian::expand(const Space::Cell &cell, std::vector<Term> &terms) const
  {
    terms.clear();
    const auto add = [&](unsigned shape, unsigned node, double weight)
    {
      if (!space.on_top[node])
        terms.push_back({shape, node, weight});
    };
    for (unsigned i = 0; i < space.element.n_dofs_per_cell(); ++i)
      if (hanging[cell[i]] == nullptr)
        add(i, cell[i], 1);
      else
        for (const auto &[master, weight] : hanging[cell[i]]->masters)
          add(i, master, weight);
  }

  void Laplacian::assemble()
  {
    const auto kernel = space.element.degree == 1 ? integrate<4> : integrate<9>;
    std::size_t entry = first_cell_entry;
    std::vector<Term> terms;
    CellMatrix matrix;
    bool valid = true;
    for (const Space::Cell &cell : space.cells)
    {
      valid = kernel(space, cell, box, matrix) && valid;
      expand(cell, terms);
      for (const Term &a : terms)
        for (const Term &b : terms)
          values[entry++] =
              a.weight * b.weight * matrix[std::max(a.shape, b.shape)][std::min(a.shape, b.shape)];
    }
    if (mpi::any(!valid, space.comm()))
      throw StepFailure("a curved cell is folded");
    set_face_terms({});
  }

  void Laplacian::set_face_terms(const std::vector<FaceMatrix> &terms)
  {
    auto entry = values.begin();
    std::fill_n(entry, 9 * space.faces.size(), 0.0);
    for (const FaceMatrix &term : terms)
      entry = std::copy(term.begin(), term.end(), entry);
    stiffness->set(values);
  }

  void Laplacian::residual(Vec x, const std::vector<double> &x_by_node, std::vector<double> load, Vec f) const
  {
    std::size_t entry = 0;
    for (const Space::Face &face : space.faces)
      for (std::size_t a = 0; a < 9; ++a)
        load[face.nodes[a / 3]] += values[entry++] * x_by_node[face.nodes[a % 3]];
    for (double &value : load)
      value = -value;
    petsc::check(MatMult(*stiffness, x, f));
    gather->add_to(f, load);
  }

  std::vector<double> Laplacian::node_values(Vec field) const
  {
    std::vector<double> by_node = (*gather)(field);
    for (std::size_t node = 0; node < by_node.size(); ++node)
      by_node[node] = space.on_top[node] ? 0 : by_node[node];
    for (const Space::Hanging &node : space.hanging)
    {
      by_node[node.node] = 0;
      for (const auto &[master, weight] : node.masters)
        by_node[node.node] += weight * by_node[master];
    }
    return by_node;
  }
} // namespace pitfront
