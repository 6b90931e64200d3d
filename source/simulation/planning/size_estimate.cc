#include <pitfront/octree/bricks.h>
#include <pitfront/simulation/planning/size_estimate.h>

namespace pitfront
{
  namespace
  {
    /// What the grading of the octree makes of a pit.
    constexpr double cells_per_level_round_a_pit = 25;
    constexpr double cells_per_leaf_of_wall = 5;
    constexpr double cells_per_leaf_of_rim = 19;

    /// Of more pits than this, each that is followed stands for several.
    constexpr std::size_t most_followed = 100;
    constexpr int times = 24;

    /// Half an ellipsoid that grows alike in all directions, in um and s.
    struct RoughPit
    {
      RoughPit(const Cavity &cavity, double birth_, double count_, const GrowthRules &rules)
          : floor((cavity.low.x + cavity.high.x) / 2, cavity.low.y - skin_depth,
                  (cavity.low.z + cavity.high.z) / 2),
            size(cavity.high - cavity.low), corner(rules.lattice.corner),
            grain(&rules.metal->grain_in_space(floor)), first_scale(cavity.scale), birth(birth_),
            count(count_)
      {
      }

      double scale() const { return first_scale + grown; }
      double radius(std::size_t axis) const { return std::min(size[axis] / 2 + grown, -corner[axis]); }
      double mouth() const { return pi * radius(0) * radius(2); }
      double rim() const { return pi * (radius(0) + radius(2)); }

      /// Its sides end where it fills the box.
      double wall() const
      {
        return mouth() + rim() * (size.y + std::min(grown, -std::min(corner.x, corner.z))) / 2;
      }

      Vec3 floor;
      Vec3 size;
      Vec3 corner;
      const Grain *grain;
      double first_scale;
      double birth;

      /// How many pits it stands for.
      double count;
      double grown = 0;
    };

    /// Follows a sample of the pits through time.
    class RoughRun
    {
    public:
      RoughRun(const Setup &setup_, const GrowthRules &rules_)
          : potential(setup_.applied_potential(0)), setup(setup_), medium(setup.model.medium), rules(rules_)
      {
        const auto sample = [&](std::size_t begin, std::size_t end, const auto &add)
        {
          const std::size_t count = std::min(end - begin, most_followed);
          for (std::size_t n = 0; n < count; ++n)
            add(begin + n * (end - begin) / count, double(end - begin) / double(count));
        };
        const auto add_seed = [&](std::size_t n, double count) {
          pits.emplace_back(cavity_of(rules.seeds[n], rules.lattice), rules.seeds[n].birth_time, count,
                            rules);
        };
        sample(0, rules.measured_pits.size(),
               [&](std::size_t n, double count)
               { pits.emplace_back(rules.measured_pits[n], 0, count, rules); });
        sample(0, first_born_after(rules.seeds, 0), add_seed);
        sample(first_born_after(rules.seeds, 0), rules.seeds.size(), add_seed);

        const Vec3 corner = rules.lattice.corner;
        constexpr int lines = 16;
        for (int k = 0; k < lines && medium.cathode.exists(); ++k)
          for (int i = 0; i < lines; ++i)
            surface.push_back(
                &rules.metal->grain_in_space({corner.x * (1 - (2.0 * i + 1) / lines), -skin_depth,
                                              corner.z * (1 - (2.0 * k + 1) / lines)}));
      }

      /// Counts the pits that are born by a time, and finds the potential at which they draw what the control
      /// or the cathode gives.
      void go_to(double time)
      {
        born = std::size_t(std::partition_point(pits.begin(), pits.end(),
                                                [&](const RoughPit &pit) { return pit.birth <= time; }) -
                           pits.begin());
        if (medium.control.mode != ControlSettings::Mode::potential)
          potential =
              mixed_potential([&](double trial) { return currents(trial); }, potential).value_or(potential);
      }

      /// In um/s.
      double speed(const RoughPit &pit) const
      {
        return 1e6 * density(pit, potential).value / pit.grain->phase->charge_density;
      }

      double cells(const RoughPit &pit) const
      {
        // The rim feels about half of the drop that the floor does.
        const double slope =
            pit.grain
                ->current_density(potential -
                                      setup.estimate(pit.floor, pit.scale(), potential)[slot::potential] / 2,
                                  Grain::Face())
                .slope;
        const double wagner_number =
            1e-6 * pit.scale() * std::abs(slope) / medium.chemistry.fixed_conductivity;
        const double sharpness = rules.cover.thickness > 0 ? 1 : 1 + 0.6 * wagner_number;
        const double leaf = rules.lattice.voxel(rules.leaf_level_for(pit.scale())).y;
        const double at_rim = Brick::voxels * rules.lattice.voxel(rules.level_for(pit.scale(), sharpness)).y;
        return cells_per_level_round_a_pit *
                   std::max(0.0, std::log2(rules.lattice.root.y / (2 * pit.scale()))) +
               cells_per_leaf_of_wall * pit.wall() / (leaf * leaf) +
               cells_per_leaf_of_rim * pit.rim() * (1 / at_rim - 0.7 / leaf);
      }

      void grow(RoughPit &pit, double dt) const
      {
        // Where the current is given, it is the volume that grows steadily.
        const double scale = pit.scale();
        const double way = speed(pit) * dt;
        pit.grown += medium.control.mode == ControlSettings::Mode::potential
                         ? way
                         : scale * (std::cbrt(1 + 3 * way / scale) - 1);
        pit.grown = std::min(pit.grown, rules.stop_depth.value_or(INFINITY));
      }

      /// In the order of birth.
      std::vector<RoughPit> pits;
      std::size_t born = 0;
      double potential;

    private:
      /// On the floor of a pit, with its slope against the applied potential.
      CurrentDensity density(const RoughPit &pit, double applied) const
      {
        const WallValues values = setup.estimate(pit.floor, pit.scale(), applied);
        const CurrentDensity law =
            pit.grain->current_density(applied - values[slot::potential], Grain::Face());
        const double limit = 1e-6 * values[slot::speed_limit] * pit.grain->phase->charge_density;
        if (medium.chemistry.settings.enabled && limit < law.value)
          return {limit, 0};
        return {law.value,
                law.value > 0 ? law.slope / (1 + law.slope * values[slot::potential] / law.value) : 0};
      }

      Currents currents(double applied) const
      {
        Currents sums{{}, {medium.control.current.value_or(0), 0}};
        for (std::size_t n = 0; n < born; ++n)
          sums.anodic.add(1e-12 * pits[n].count * pits[n].wall(), density(pits[n], applied));
        for (const Grain *grain : surface)
          sums.cathodic.add(
              4e-12 * rules.lattice.corner.x * rules.lattice.corner.z / double(surface.size()),
              setup.model.rough_cathode.current_density(applied, *grain, setup.growth.surface.bare ? 1 : 0));
        return sums;
      }

      const Setup &setup;
      const Medium &medium;
      const GrowthRules &rules;

      /// The grains at some points of the passive surface.
      std::vector<const Grain *> surface;
    };
  } // namespace

  SizeEstimate::SizeEstimate(const Setup &setup, const GrowthRules &rules, double end_time)
      : Outset{rules.measured_pits.size() + first_born_after(rules.seeds, 0)}
  {
    const Lattice &lattice = rules.lattice;
    const auto note = [&](double scale, double first_depth)
    {
      unresolved = lattice.resolves(scale) ? unresolved : scale;
      depth = std::max(depth, first_depth);
    };
    for (const Cavity &cavity : rules.measured_pits)
      note(cavity.scale, cavity.high.y - cavity.low.y);
    for (const PitSeed &seed : rules.seeds)
      note(scale_of(seed), seed.birth_time <= 0 ? seed.depth : 0);

    // The times are squares, since a small pit changes fastest at first.
    const auto time = [&](int n) { return end_time * n * n / (times * times); };
    const double roots = double(lattice.roots_x) * lattice.roots_z * (lattice.roots_above + 1);
    RoughRun run(setup, rules);
    for (int n = 0; n <= times; ++n)
    {
      run.go_to(time(n));
      double cells = 0, mouths = 0;
      for (std::size_t k = 0; k < run.born; ++k)
      {
        RoughPit &pit = run.pits[k];
        cells += pit.count * run.cells(pit);
        mouths += pit.count * pit.mouth();
        if (n == 0)
        {
          speed = std::max(speed, run.speed(pit));
          current += 1e-18 * pit.count * run.speed(pit) * pit.grain->phase->charge_density * pit.wall();
        }
        run.grow(pit, time(n + 1) - time(n));
      }
      if (n == 0)
        std::tie(applied_potential, first_cells) = std::pair(run.potential, roots + cells);

      // Pits that overlap lose some of their walls.
      const double overlap = run.born > 1 ? mouths / (4 * lattice.corner.x * lattice.corner.z) : 0;
      most_cells = std::max({most_cells, first_cells, roots + cells / (1 + overlap)});
    }
  }
} // namespace pitfront
