#pragma once

#include <pitfront/base/vec3.h>
#include <pitfront/parallel/sparse_matrix.h>

#include <boost/container/static_vector.hpp>

#include <optional>
#include <unordered_map>

namespace pitfront
{
  /**
   * The electrolyte of any geometry as finite volumes, since quadratic elements overshoot at a front of pH:
   * nodes, and links between them. Flat cells give some links a negative conductance, which Balances limits.
   *
   * The nodes of a rank are those of its Stiffness, in their order, and then any others that it needs.
   */
  class Network
  {
  public:
    /// A place whose value is the mean of that at some nodes, as that of a hanging node is.
    using Blend = boost::container::static_vector<unsigned, 4>;

    /// Takes what the cells of one rank contribute. Not collective.
    class Builder
    {
    public:
      /// `numbers_` are the global ones of the nodes, and this rank owns a count that need not be among them.
      Builder(MPI_Comm comm_, std::vector<PetscInt> numbers_, std::size_t owned_);

      /// The conductance is an area over a length, in m.
      void link(const Blend &from, const Blend &to, double conductance);

      /// In m^3 and m^2.
      void add_volume(const Blend &at, double volume);
      void add_top(const Blend &at, double area);

      /// In um. A node lies below the surface if every cell that has it says so.
      void place(unsigned node, Vec3 position, bool is_below);

      /// For a node without links, whose value is written out.
      void hang(unsigned node, const Blend &masters) { hanging.emplace_back(node, masters); }

      /// Adds the next point on the wall. All points with one key have the same corners.
      void add_point(std::size_t key, const std::vector<Blend> &corners, const std::vector<double> &weights);

    private:
      friend class Network;
      void join(unsigned a, unsigned b, double conductance);

      MPI_Comm comm;
      std::vector<PetscInt> numbers;
      std::size_t owned;
      std::vector<SparseMatrix::Entry> entries;
      std::vector<double> conductances;

      /// Sums for each node: the volume, the top, x, y, z, how often it was placed, and how often above.
      std::array<std::vector<double>, 7> sums;
      std::vector<std::pair<unsigned, Blend>> hanging;
      std::unordered_map<std::size_t, unsigned> patch_of_key;
      std::vector<std::vector<unsigned>> patches;
      std::vector<std::pair<unsigned, std::size_t>> contacts;
      std::vector<double> contact_weights;
    };

    struct Node
    {
      PetscInt number = 0;

      /// In m^3, m^2 and um. One without a volume takes no part.
      double volume = 0;
      double top = 0;
      Vec3 position = {};
      bool is_below = false;

      bool is_in_film() const { return !is_below && position.y >= 0; }
    };

    struct Link
    {
      unsigned to;
      double conductance;
    };

    /// A node that this rank owns.
    struct Row
    {
      unsigned node;

      /// Its links are those from `first` to `end`.
      std::size_t first, end;
    };

    /// For fields with `width_` values at each node, side by side. Collective.
    Network(Builder parts, std::size_t width_);

    /// Lays a porous cover on the mouths, which resists as much as a path of solution, in um. The points that
    /// are `under` it lose their contact with the nodes above.
    void cover(double path, const std::vector<bool> &under);

    /// Calls visit(node, weight) for the nodes round a point on the wall, in the order of its patch.
    template <typename Visit>
    void for_each_contact(std::size_t point, const Visit &visit) const
    {
      const double *weight = &contact_weights[contacts[point].second];
      for (const unsigned node : patches[patch_of(point)])
        visit(node, *weight++);
    }
    unsigned patch_of(std::size_t point) const { return contacts[point].first; }

    /// Of one value for each node.
    double value_at(std::size_t point, const std::vector<double> &by_node) const;

    /// The same for the nodes of the Stiffness.
    std::vector<double> for_stiffness(std::vector<double> by_node) const;

    /// These are collective. The matrix has room for the links, and for all pairs within a patch.
    petsc::Matrix make_matrix() const;
    petsc::Vector make_vector() const;
    std::vector<double> values_of(Vec field) const { return (*gather)(field); }
    void add_to(Vec field, const std::vector<double> &values) const { gather->add_to(field, values); }

    /// Takes those of the rows. Not collective.
    void set(Vec field, const std::vector<double> &values) const;

    /// Of each field, over the rows of all ranks. Collective.
    std::vector<double> sums(const std::vector<double> &values) const;

    /// Gives all nodes the values that their owners have. Collective.
    std::vector<double> shared(const std::vector<double> &values) const;

    const MPI_Comm comm;
    const std::size_t width;
    std::vector<Node> nodes;
    std::vector<Row> rows;
    std::vector<Link> links;

    /// The nodes that a piece of wall touches.
    std::vector<std::vector<unsigned>> patches;

  private:
    void read_rows(Mat scalar);
    void gather_nodes(Mat scalar, const Builder &parts);

    std::size_t of_stiffness;
    std::vector<std::pair<unsigned, Blend>> hanging;

    /// For each point: its patch, and where its weights start.
    std::vector<std::pair<unsigned, std::size_t>> contacts;
    std::vector<double> contact_weights;

    /// The blocks of each row, in the columns of this rank and in the others.
    std::vector<PetscInt> inside, outside;
    std::optional<petsc::Gather> gather;
  };
} // namespace pitfront
