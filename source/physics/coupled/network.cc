#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/network.h>

#include <algorithm>

namespace pitfront
{
  using petsc::check;

  Network::Network(Builder parts, std::size_t width_)
      : comm(parts.comm), width(width_), patches(std::move(parts.patches)),
        of_stiffness(parts.numbers.size()), hanging(std::move(parts.hanging)),
        contacts(std::move(parts.contacts)), contact_weights(std::move(parts.contact_weights))
  {
    // A matrix sums the parts of a link, whichever ranks have them.
    SparseMatrix scalar(comm, parts.owned, 1, parts.numbers, std::exchange(parts.entries, {}));
    scalar.set(std::exchange(parts.conductances, {}));
    for (const PetscInt number : parts.numbers)
      nodes.push_back({number});
    read_rows(scalar);
    gather_nodes(scalar, parts);

    std::vector<PetscInt> indices;
    for (const Node &node : nodes)
      for (std::size_t k = 0; k < width; ++k)
        indices.push_back(node.number * PetscInt(width) + PetscInt(k));
    gather.emplace(make_vector(), indices);
  }

  void Network::read_rows(Mat scalar)
  {
    std::unordered_map<PetscInt, unsigned> places;
    for (unsigned node = 0; node < nodes.size(); ++node)
      places.emplace(nodes[node].number, node);
    const auto place_of = [&](PetscInt number)
    {
      const auto [known, is_new] = places.try_emplace(number, unsigned(nodes.size()));
      if (is_new)
        nodes.push_back({number});
      return known->second;
    };

    PetscInt first = 0, end = 0;
    check(MatGetOwnershipRange(scalar, &first, &end));
    for (PetscInt number = first; number < end; ++number)
    {
      PetscInt count = 0;
      const PetscInt *columns = nullptr;
      const PetscScalar *values = nullptr;
      check(MatGetRow(scalar, number, &count, &columns, &values));
      const std::size_t start = links.size();
      for (PetscInt n = 0; n < count; ++n)
        if (columns[n] != number && values[n] != 0)
          links.push_back({place_of(columns[n]), values[n]});
      rows.push_back({place_of(number), start, links.size()});
      inside.push_back(PetscInt(std::count_if(
          columns, columns + count, [&](PetscInt column) { return first <= column && column < end; })));
      outside.push_back(count - inside.back());
      check(MatRestoreRow(scalar, number, &count, &columns, &values));
    }
  }

  void Network::gather_nodes(Mat scalar, const Builder &parts)
  {
    std::vector<PetscInt> numbers;
    for (const Node &node : nodes)
      numbers.push_back(node.number);
    const petsc::Vector total = petsc::vector_for(scalar);
    const petsc::Gather of_all(total, numbers);
    auto sums = parts.sums;
    for (std::vector<double> &values : sums)
    {
      values.resize(nodes.size(), 0);
      check(VecSet(total, 0));
      of_all.add_to(total, values);
      values = of_all(total);
    }
    for (std::size_t n = 0; n < nodes.size(); ++n)
      nodes[n] = {numbers[n], sums[0][n], sums[1][n],
                  (1 / std::max(1.0, sums[5][n])) * Vec3(sums[2][n], sums[3][n], sums[4][n]),
                  sums[6][n] == 0};
  }

  void Network::cover(double path, const std::vector<bool> &under)
  {
    // A link stands for an area of the mouth: its conductance times its rise.
    for (const Row &row : rows)
      for (std::size_t l = row.first; l < row.end; ++l)
        if (const Node &a = nodes[row.node], &b = nodes[links[l].to]; a.is_below != b.is_below)
        {
          const double rise = std::abs(a.position.y - b.position.y) + 1e-6 * norm(a.position - b.position);
          links[l].conductance *= rise / (rise + path);
        }
    for (std::size_t point = 0; point < contacts.size(); ++point)
    {
      const std::vector<unsigned> &patch = patches[patch_of(point)];
      double *weights = &contact_weights[contacts[point].second];
      const auto is_kept = [&](std::size_t n) { return nodes[patch[n]].is_below == under[point]; };
      double kept = 0;
      for (std::size_t n = 0; n < patch.size(); ++n)
        kept += is_kept(n) ? weights[n] + 1e-9 : 0;
      for (std::size_t n = 0; n < patch.size() && kept > 0; ++n)
        weights[n] = is_kept(n) ? (weights[n] + 1e-9) / kept : 0;
    }
  }

  double Network::value_at(std::size_t point, const std::vector<double> &by_node) const
  {
    double value = 0;
    for_each_contact(point, [&](unsigned node, double weight) { value += weight * by_node[node]; });
    return value;
  }

  std::vector<double> Network::for_stiffness(std::vector<double> by_node) const
  {
    for (const auto &[node, masters] : hanging)
    {
      by_node[node] = 0;
      for (const unsigned master : masters)
        by_node[node] += by_node[master] / double(masters.size());
    }
    by_node.resize(of_stiffness);
    return by_node;
  }

  petsc::Matrix Network::make_matrix() const
  {
    petsc::Matrix matrix;
    const auto size = PetscInt(rows.size() * width);
    check(MatCreate(comm, matrix.address()));
    check(MatSetSizes(matrix, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetBlockSize(matrix, PetscInt(width)));
    check(MatSetType(matrix, MATAIJ));
    check(MatXAIJSetPreallocation(matrix, PetscInt(width), inside.data(), outside.data(), nullptr, nullptr));

    // A wall that wakes up adds pairs.
    check(MatSetOption(matrix, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
    return matrix;
  }

  petsc::Vector Network::make_vector() const
  {
    petsc::Vector vector;
    check(VecCreate(comm, vector.address()));
    check(VecSetSizes(vector, PetscInt(rows.size() * width), PETSC_DETERMINE));
    check(VecSetBlockSize(vector, PetscInt(width)));
    check(VecSetType(vector, VECSTANDARD));
    return vector;
  }

  void Network::set(Vec field, const std::vector<double> &values) const
  {
    const petsc::View view(field);
    for (std::size_t r = 0; r < rows.size(); ++r)
      for (std::size_t k = 0; k < width; ++k)
        view[r * width + k] = values[rows[r].node * width + k];
  }

  std::vector<double> Network::sums(const std::vector<double> &values) const
  {
    std::vector<double> own(width, 0.0);
    for (const Row &row : rows)
      for (std::size_t k = 0; k < width; ++k)
        own[k] += values[row.node * width + k];
    return mpi::sum_each(own, comm);
  }

  std::vector<double> Network::shared(const std::vector<double> &values) const
  {
    const petsc::Vector field = make_vector();
    set(field, values);
    return values_of(field);
  }
} // namespace pitfront
