#pragma once

#include <pitfront/front/event.h>
#include <pitfront/front/pits.h>
#include <pitfront/level_set/growth_rules.h>
#include <pitfront/level_set/rim_balance.h>

#include <set>

namespace pitfront
{
  /**
   * The front in three dimensions, divided over the ranks. It advances itself, and tells of its merges,
   * births and losses. A copy is independent, but for the partition. Every call that is not const is
   * collective.
   */
  class LevelSet
  {
  public:
    /// What all ranks know, besides the measures.
    struct Totals
    {
      double time = 0;

      /// In C and um^3, as in RunState.
      double charge = 0;
      double undissolved_volume = 0;

      /// By their places in the rules.
      std::set<std::size_t> opened_voids;
      std::set<std::size_t> opened_holes;

      /// The holes that ruptures have made. Those that they took in are no longer listed.
      std::vector<Hole> broken_holes = {};
      bool rupture_time_is_past = false;

      /// As in GrowthRules::level_for(). It is 1 for a pit that is not listed.
      std::map<PitId, double> sharpness = {};

      RimBalance rims = {};
    };

    using Holes = std::map<PitId, std::vector<const Hole *>>;

    LevelSet(std::shared_ptr<const GrowthRules> rules_, MPI_Comm comm_);

    /// Opens the pits of time 0, and returns their merges. The drive learns of each.
    std::vector<Event> start(WallDrive &drive);

    /**
     * Learns from a solve how sharp the rims are, given the samples that are at home on this rank. Returns
     * whether a pit will go to finer voxels for that.
     */
    bool sharpen(const std::vector<WallSample> &samples);

    /// Opens the pits of time 0 again, each on the level that its rim needs. `merges` are those of start().
    void start_again(WallDrive &drive, const std::vector<Event> &merges);

    /// Takes stored totals, and this rank's share of the stored columns, whichever they are, by level.
    void restore(Totals stored, const std::vector<std::pair<int, std::vector<std::int32_t>>> &columns);

    /// Advances to a time, or to a barrier(). The measures have to be those of this drive.
    std::vector<Event> advance(WallDrive &drive, double until);

    /// How far the speeds may be held from now, on the way to a time. advance() goes in such rounds.
    double end_of_round(const WallDrive &drive, double until) const;

    /// For a copy that is advanced to times within one step. It keeps its levels, so that it stays like the
    /// front itself, and leaves the drive as it is.
    void set_aside() { is_aside = true; }

    /// Whether there are so many pits that a round does not end at each birth. A pit is then opened at the
    /// start of the round, and stands still until its time.
    bool is_crowded() const { return survey.size() > 8; }

    /// As in GrowthRules.
    bool has_thin_rim(PitId pit) const { return rules().has_thin_rim(sharpness_of(pit)); }

    /// Whether such a rim has spread so far that its pit is mostly shelf.
    bool has_shelf(PitId pit) const { return has_thin_rim(pit) && survey.at(pit).is_mostly_shelf(); }

    /// Renews the measures, after the fields have changed: those of some pits, or of all.
    void measure(const WallDrive &drive, const Selection &some = {});

    /// In C: what the currents of a prediction have missed.
    void add_charge(double charge) { sums.charge += charge; }

    /// Evens out the work of the ranks. No copy may be in use.
    void balance();

    /// Why the run has to stop, "depth" or "edge of the map"; empty if it may go on.
    std::string barrier() const;

    /// The cover with the holes so far. Without one, it has no thickness.
    Lid lid() const;

    /// Those holes, by the pit under each. Collective, as is the next.
    Holes holes_by_pit() const;

    /// When the cover may next rupture, if the rims keep their speeds; infinite if never.
    double next_rupture() const;

    /// Breaks off the whole overhang of each pit that is due. advance() never does.
    std::vector<Event> rupture_cover();

    const GrowthRules &rules() const { return *shared_rules; }
    const Totals &totals() const { return sums; }
    const Bands &bands() const { return levels; }
    const Survey &pits() const { return survey; }
    const Partition &partition() const { return *division; }

    /// Of all pits.
    double depth() const;
    double total(double PitSurvey::*measure) const;

  private:
    static Event event_at(double time, Event::Kind kind, PitId pit, Vec3 position, double volume);

    Band &band_on(int level);
    double sharpness_of(PitId pit) const;
    int level_for(PitId pit, double scale) const { return rules().level_for(scale, sharpness_of(pit)); }

    /// How far each pit has undercut the cover from its holes, at most. Collective.
    std::map<PitId, double> overhangs(const Holes &holes) const;

    /// How long the walls take to reach a void that is near, if they keep their speeds. Collective.
    double time_to_void(const WallDrive &drive) const;

    /// When a round has to end, at the latest, for the sake of the pits that are born up to a time.
    double end_for_births(const WallDrive &drive, double until) const;

    /// Those of the seeds between two times that fall on passive surface. Collective.
    std::vector<std::size_t> seeds_that_take(double since, double until) const;

    /// Opens and measures them. Returns the depth of the deepest pit, or 0 if none is born.
    double give_birth(double since, double until, WallDrive &drive, std::vector<Event> &events);
    double birth_of(PitId pit) const;

    /// Each of these returns whether it has changed the shape of a pit.
    bool open_voids(std::vector<Event> &events);
    bool drop_loose_metal(std::vector<Event> &events);

    /// Returns the pits that have gone to another level.
    std::set<PitId> regrade(bool may_refine);

    /// Gives each group of pits that touch its lowest id. The walls have been moving since a time.
    void merge(std::vector<Event> &events, double since);

    /// After cavities have been opened.
    void heal();

    /// Merges and regrades until each pit lies on its own level, after some pits have changed, or all.
    void settle(const WallDrive &drive, std::vector<Event> &events, bool may_refine = true,
                Selection changed = {});

    /// The same after the walls have moved. Other voxels see another volume, so each pit gets back its own.
    void settle_with_volumes_kept(const WallDrive &drive, double since, std::vector<Event> &events);

    std::shared_ptr<const GrowthRules> shared_rules;
    MPI_Comm comm;
    std::shared_ptr<Partition> division;
    Bands levels;
    Contacts contacts;
    Totals sums;
    Survey survey;

    /// How fast the deepest pit deepened in the last round, in um/s.
    double sinking = 0;

    /// The time_to_void() of the last measures.
    double void_in = HUGE_VAL;

    bool is_aside = false;
  };

  /// The walls of all ranks, by marching cubes. Collective.
  Facets facets_of(const LevelSet &front);
} // namespace pitfront
