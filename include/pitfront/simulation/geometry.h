#pragma once

#include <pitfront/output/checkpoints/archive.h>
#include <pitfront/output/record.h>
#include <pitfront/physics/model.h>
#include <pitfront/simulation/stepping/steppable.h>

namespace pitfront
{
  /// A run at one time, as the output sees it. It is valid until the run goes on. Every call is collective.
  class Snapshot
  {
  public:
    Snapshot(double time_, bool has_fields_) : time(time_), has_fields(has_fields_) {}
    virtual ~Snapshot() = default;

    /// The results but for those of the mesh, with this rank's share of the wall alone.
    virtual Record record() const = 0;
    virtual MeshStatistics mesh_statistics() const = 0;

    /// The walls of all ranks.
    virtual Facets facets() const = 0;

    /// These are of the last solve. The first writes its fields for ParaView, and returns the name of the
    /// file to open. Then this rank's share of the surface, if a record has no markers; and cells for rank 0
    /// to draw.
    virtual std::string write_fields(const std::filesystem::path &folder, const std::string &stem) const = 0;
    virtual std::vector<SurfacePiece> pieces() const { return {}; }
    virtual std::vector<PictureCell> picture() const { return {}; }

    const double time;

    /// False if the fields are interpolated, so that there is no solve to write.
    const bool has_fields;
  };

  /// Gives a record what only the solve of a CoupledModel knows. In free corrosion the front's own quadrature
  /// of the anodic current takes the place of the solver's, on both sides of the balance.
  void add_totals(Record &record, const Findings &findings, const Model &model);

  /// All that decides whether a pit cracks. Every rank has the same.
  struct Prospect
  {
    double time = 0;
    FrontMeasures measures;
    Facets facets;
  };

  /// Adds to stepping what a run needs in order to begin, to be recorded and to be stored.
  class Geometry : public Steppable
  {
  public:
    /// Is told the movement and the energy of each step that smooths a first mesh.
    using SmoothingObserver = std::function<void(double, double)>;

    /// Makes the first front and mesh. Returns the merges of pits that overlap from the start.
    virtual std::vector<Event> start(const SmoothingObserver &smoothing) = 0;

    virtual std::unique_ptr<Snapshot> snapshot() const = 0;
    FrontMeasures measures() const final { return snapshot()->record().measures; }

    /// Advances the copy that correct() has left to a time which the front has passed, with fields that are
    /// interpolated or solved on the side. Null if the copy meets a barrier first. May throw StepFailure.
    virtual std::unique_ptr<Snapshot> look_back(double time, bool solves) = 0;

    /// Of the front that predict() has just given, with the fields that it was predicted with.
    virtual Prospect look_ahead() const = 0;

    /// Adds to the state that all ranks know, if there is one, and to the part that this rank alone does. Not
    /// collective.
    virtual void save(RunState *state, Archive &part) const = 0;

    /// Goes on from those, on a new mesh. `part` joins those that fall to this rank. Returns its solve.
    virtual Trial restore(RunState state, Archive &part) = 0;
  };
} // namespace pitfront
