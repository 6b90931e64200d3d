#include "coarse_level.h"

#include <pitfront/parallel/mpi.h>

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/sparsity_tools.h>

namespace pitfront::stress
{
  namespace
  {
    using dealii::FullMatrix;
    using petsc::check;

    /// In place of the ghost penalty, a cut cell gets this part of the stiffness of a whole one.
    constexpr double filling = 0.015;

    /// Metal may hang from a cover alone, and is then free to move. This part of the diagonal holds it.
    constexpr double anchor = 1e-10;

    /// Up to so many rows, each rank factorises the whole matrix.
    constexpr PetscInt most_factorised_in_plane = 400'000;
    constexpr PetscInt most_factorised_in_space = 20'000;

    /// A matrix for `width` unknowns at each node, on the fewer nodes of which `values` makes those.
    template <typename Matrix>
    FullMatrix<double> restricted(const Matrix &matrix, const FullMatrix<double> &values, unsigned width)
    {
      FullMatrix<double> half(width * values.n(), matrix.m()), result(half.m(), half.m());
      const auto for_each_term = [&](const auto &visit)
      {
        for (unsigned a = 0; a < values.m(); ++a)
          for (unsigned b = 0; b < values.n(); ++b)
            for (unsigned c = 0; c < width && values(a, b) != 0; ++c)
              visit(width * a + c, width * b + c, values(a, b));
      };
      for_each_term(
          [&](unsigned from, unsigned to, double weight)
          {
            for (unsigned n = 0; n < half.n(); ++n)
              half(to, n) += weight * matrix(n, from);
          });
      for_each_term(
          [&](unsigned from, unsigned to, double weight)
          {
            for (unsigned n = 0; n < half.m(); ++n)
              result(to, n) += weight * half(n, from);
          });
      return result;
    }

    /// The vertices that the corners of a cell depend on, and how.
    struct Corners
    {
      Corners(const MetalMesh &mesh, std::size_t cell)
      {
        const std::size_t count = mesh.element.corners;
        for (std::size_t c = 0; c < count; ++c)
          for (const auto &term : mesh.corner_values[cell * count + c])
            vertices.push_back(static_cast<PetscInt>(mesh.vertex_numbers[term.node]));
        std::sort(vertices.begin(), vertices.end());
        vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
        values.reinit(count, vertices.size());
        for (std::size_t c = 0; c < count; ++c)
          for (const auto [node, weight] : mesh.corner_values[cell * count + c])
            values(c,
                   std::lower_bound(vertices.begin(), vertices.end(), PetscInt(mesh.vertex_numbers[node])) -
                       vertices.begin()) += weight;
      }

      std::vector<PetscInt> vertices;
      FullMatrix<double> values;
    };
  } // namespace

  CoarseLevel::CoarseLevel(const CellOperator &fine_)
      : fine(fine_), mesh(fine.mesh), width(fine.form.components)
  {
    allocate();
    assemble();
    load = petsc::vector_for(matrix);
    solution = petsc::vector_for(matrix);
    hold_sides();
    if (width > 1)
      give_rigid_motions();
    make_solver();

    std::vector<PetscInt> rows;
    for (const auto vertex : mesh.vertex_numbers)
      for (unsigned c = 0; c < width; ++c)
        rows.push_back(static_cast<PetscInt>(width * vertex + c));
    known.emplace(load, rows);
  }

  void CoarseLevel::allocate()
  {
    const dealii::IndexSet &owned = mesh.vertices.owned;
    dealii::DynamicSparsityPattern pattern(mesh.vertices.known);
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    {
      const Corners corners(mesh, cell);
      const std::vector<dealii::types::global_dof_index> vertices(corners.vertices.begin(),
                                                                  corners.vertices.end());
      for (const auto row : vertices)
        pattern.add_entries(row, vertices.begin(), vertices.end(), true);
    }
    dealii::SparsityTools::distribute_sparsity_pattern(pattern, owned, mesh.comm, mesh.vertices.known);

    std::vector<PetscInt> own, foreign;
    for (const auto row : owned)
    {
      pattern.add(row, row);
      own.push_back(0);
      for (unsigned n = 0; n < pattern.row_length(row); ++n)
        own.back() += owned.is_element(pattern.column_number(row, n)) ? 1 : 0;
      foreign.push_back(static_cast<PetscInt>(pattern.row_length(row)) - own.back());
    }
    const auto rows = static_cast<PetscInt>(width * own.size());
    check(MatCreate(mesh.comm, matrix.address()));
    check(MatSetSizes(matrix, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(matrix, MATAIJ));
    check(MatXAIJSetPreallocation(matrix, static_cast<PetscInt>(width), own.data(), foreign.data(), nullptr,
                                  nullptr));
  }

  void CoarseLevel::assemble()
  {
    const Element &element = mesh.element;
    FullMatrix<double> linear(element.nodes, element.corners);
    for (std::size_t a = 0; a < element.nodes; ++a)
      for (std::size_t c = 0; c < element.corners; ++c)
        linear(a, c) = element.linear(a, c);

    std::map<int, FullMatrix<double>> whole;
    for (const CellOperator::Group &group : fine.groups)
    {
      FullMatrix<double> on_corners = restricted(group.matrix, linear, width);
      if (const MetalMesh::Cell &cell = mesh.cells[group.cells.front()]; cell.is_cut())
      {
        if (whole.count(cell.level) == 0 || mesh.plate.is_axisymmetric)
          whole[cell.level] = restricted(fine.form.matrix(cell, mesh.weights(cell, true)), linear, width);
        on_corners.add(filling, whole[cell.level]);
        for (unsigned n = 0; n < on_corners.m() && mesh.plate.high.y < 0; ++n)
          on_corners(n, n) *= 1 + anchor;
      }
      for (const std::size_t cell : group.cells)
      {
        const Corners corners(mesh, cell);
        const auto count = static_cast<PetscInt>(corners.vertices.size());
        const FullMatrix<double> entries = restricted(on_corners, corners.values, width);
        check(MatSetValuesBlocked(matrix, count, corners.vertices.data(), count, corners.vertices.data(),
                                  &entries(0, 0), ADD_VALUES));
      }
    }
    const std::array<double, 9> zeros = {};
    for (const auto vertex : mesh.vertices.owned)
    {
      const auto row = static_cast<PetscInt>(vertex);
      check(MatSetValuesBlocked(matrix, 1, &row, 1, &row, zeros.data(), ADD_VALUES));
    }
    check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  }

  void CoarseLevel::hold_sides()
  {
    PetscInt first = 0, end = 0;
    check(MatGetOwnershipRange(matrix, &first, &end));
    check(MatGetDiagonal(matrix, load));
    double least = HUGE_VAL;
    std::vector<PetscInt> rows;
    {
      const petsc::View diagonal(load);
      for (std::size_t n = 0; n < std::size_t(end - first); ++n)
        if (diagonal[n] == 0 || (width > 1 && (mesh.vertices.held[n / width] >> n % width & 1) != 0))
        {
          idle.push_back(static_cast<PetscInt>(n));
          rows.push_back(first + idle.back());
        }
        else
          least = std::min(least, diagonal[n]);
    }
    check(MatZeroRowsColumns(matrix, static_cast<PetscInt>(rows.size()), rows.data(),
                             mpi::min(least, mesh.comm), nullptr, nullptr));
    check(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
  }

  void CoarseLevel::give_rigid_motions()
  {
    {
      const petsc::View places(load);
      for (std::size_t n = 0; n < width * mesh.vertex_places.size(); ++n)
        places[n] = mesh.vertex_places[n / width][n % width];
    }
    petsc::Handle<MatNullSpace, MatNullSpaceDestroy> motions;
    check(MatNullSpaceCreateRigidBody(load, motions.address()));
    check(MatSetNearNullSpace(matrix, motions));
  }

  void CoarseLevel::make_solver()
  {
    PetscInt rows = 0;
    check(MatGetSize(matrix, &rows, nullptr));
    check(PCCreate(mesh.comm, solver.address()));
    check(PCSetOptionsPrefix(solver, "stress_"));
    check(PCSetOperators(solver, matrix, matrix));
    if (rows > (mesh.plate.dim == 3 ? most_factorised_in_space : most_factorised_in_plane))
    {
      check(PCSetType(solver, PCGAMG));
      petsc::prefer("stress_", "pc_gamg_threshold", "0.01");
      petsc::prefer("stress_", "pc_gamg_coarse_eq_limit", "2000");
      petsc::prefer("stress_", "mg_levels_pc_type", PCJACOBI);
    }
    else
    {
      const std::string prefix = mpi::size(mesh.comm) == 1 ? "stress_" : "stress_redundant_";
      check(PCSetType(solver, mpi::size(mesh.comm) == 1 ? PCCHOLESKY : PCREDUNDANT));
      petsc::prefer("stress_redundant_", "pc_type", PCCHOLESKY);
#ifdef PETSC_HAVE_SUITESPARSE
      petsc::prefer(prefix, "pc_factor_mat_solver_type", MATSOLVERCHOLMOD);
#else
      petsc::prefer(prefix, "pc_factor_mat_ordering_type", MATORDERINGND);
#endif
    }
    check(PCSetFromOptions(solver));
    check(PCSetUp(solver));
  }

  void CoarseLevel::vmult(Vector &correction, const Vector &residual) const
  {
    std::vector<double> values(width * mesh.vertex_numbers.size(), 0.0);
    for (std::size_t node = 0; node < mesh.node_values.size(); ++node)
      for (const auto [vertex, weight] : mesh.node_values[node])
        for (unsigned c = 0; c < width; ++c)
          values[width * vertex + c] += weight * residual.begin()[width * node + c];
    check(VecSet(load, 0));
    known->add_to(load, values);
    {
      const petsc::View entries(load);
      for (const PetscInt row : idle)
        entries[row] = 0;
    }
    check(PCApply(solver, load, solution));
    values = (*known)(solution);

    correction = 0;
    for (std::size_t node = 0; node < mesh.node_values.size(); ++node)
      for (const auto [vertex, weight] : mesh.node_values[node])
        for (unsigned c = 0; c < width; ++c)
          if (const std::size_t n = width * node + c; fine.inverse_diagonal.begin()[n] > 0)
            correction.begin()[n] += weight * values[width * vertex + c];
  }
} // namespace pitfront::stress
