#pragma once

#include <pitfront/front/drive.h>
#include <pitfront/front/growth.h>
#include <pitfront/parallel/mpi.h>

#include <deal.II/grid/manifold.h>

#include <memory>
#include <string>
#include <vector>

namespace pitfront
{
  class FrontMotion;

  /// The faces of a front that fall to one rank when they are shared evenly, and one more on each side.
  struct FrontShare
  {
    Front markers;

    /// The markers between which the rank's own faces lie.
    std::size_t first = 0;
    std::size_t last = 0;

    /// The arc length of the first of `markers`.
    double start = 0;
  };

  /**
   * The metal's surface, as a curve charted by its arc length. It owns the front, advances it and reports its
   * merges. It is attached to the faces of the mesh that lie on the metal, and says where their nodes belong.
   *
   * Every rank holds the markers, and the ranks share the work on them. A copy costs nothing, and stays
   * behind when the original advances.
   */
  class FrontManifold final : public dealii::ChartManifold<2, 2, 1>
  {
  public:
    /// A front that cannot advance.
    explicit FrontManifold(Front front_, MPI_Comm comm_ = MPI_COMM_SELF);

    /// Takes the time, the front and the books of `start`, which is the same on every rank.
    FrontManifold(Growth start, std::shared_ptr<const FrontMotion> motion_, MPI_Comm comm_);

    /// Begins a time step: from here on, a marker's label is the arc length that it has now.
    void set_out() { labels_are_arcs = true; }

    /**
     * Advances to the time `until`, or to a barrier(), and returns the merges and the other events on the
     * way. Throws StepFailure, with nothing changed, if the front cannot be followed. Collective.
     */
    std::vector<Event> advance(const Drives &drives, double until);

    /// As in RunState.
    double time() const { return now; }
    double charge() const { return passed_charge; }
    double undissolved_area() const { return undissolved; }

    /// As FrontMotion::barrier().
    const std::string &barrier() const { return obstacle; }

    /// The labels of these markers are stale after set_out(); those of an excerpt are not.
    const Front &front() const { return curve->markers; }

    /// The markers from `first` to `last`, both included.
    Front excerpt(std::size_t first, std::size_t last) const;

    FrontShare share() const;

    /// The arc length of each marker.
    const std::vector<double> &arcs() const { return curve->arcs; }

    /// The label of each marker, or a later one where they would fall. With arcs(), it says where each place
    /// on the front at the start of the step has gone.
    std::vector<double> labels() const;

    double length() const { return arcs().back(); }
    std::size_t pits() const { return curve->pits; }
    MPI_Comm comm() const { return communicator; }

    /// The face of the front that holds an arc length; the first or the last beyond the ends.
    std::size_t face_at(double arc) const;

    Vec2 point(double arc) const;

    /// The anticlockwise turn between the chord of length `reach` that ends at `from` and the one that starts
    /// at `to`. Beyond a side wall the front goes on as its mirror image.
    double turn(double from, double to, double reach) const;

    /**
     * Has the ranks share a walk along the front, and returns what all have found, in order. Each calls
     * visit(first, last, found) for some runs of faces, which do not depend on the number of ranks.
     * Collective.
     */
    template <typename T, typename Visit>
    std::vector<T> collect(const Visit &visit) const
    {
      constexpr std::size_t run = 256;
      const std::size_t faces = front().size() - 1;
      const mpi::Share share((faces + run - 1) / run, communicator);
      std::vector<T> found;
      for (std::size_t k = share.begin; k < share.end; ++k)
        visit(k * run, std::min(faces, (k + 1) * run), found);
      return mpi::all_gather(found, communicator);
    }

    dealii::Point<2> push_forward(const dealii::Point<1> &arc) const override;
    dealii::DerivativeForm<1, 1, 2> push_forward_gradient(const dealii::Point<1> &arc) const override;

    /// The arc length of the nearest point. This searches the whole front.
    dealii::Point<1> pull_back(const dealii::Point<2> &point) const override;

    /**
     * The middle of the chord. The vertices of a triangulation are the reference that its displacement starts
     * from, so each rank has to make them alike, whenever it does. The displacement takes them to the front.
     */
    dealii::Point<2>
    get_new_point_on_line(const dealii::Triangulation<2>::line_iterator &line) const override;

    std::unique_ptr<dealii::Manifold<2, 2>> clone() const override;

  private:
    struct Curve
    {
      explicit Curve(Front markers_);

      Front markers;
      std::vector<double> arcs;
      std::size_t pits = 0;
    };

    std::shared_ptr<const Curve> curve;
    std::shared_ptr<const FrontMotion> motion;
    MPI_Comm communicator;
    bool labels_are_arcs = false;
    double now = 0;
    double passed_charge = 0;
    double undissolved = 0;
    std::string obstacle;
  };
} // namespace pitfront
