#pragma once

#include <pitfront/front/measures.h>
#include <pitfront/input/parameters.h>
#include <pitfront/physics/physics.h>
#include <pitfront/stress/flaws.h>
#include <pitfront/stress/stress_field.h>

namespace pitfront
{
  /**
   * The metal under its load, as a Physics. The stress has no history, so it is solved whenever it is asked
   * for: at every solve if it assists dissolution, and otherwise only for the output and for a crack.
   */
  class LoadedMetal final : public Physics
  {
  public:
    /// The names of its field on the wall, and of its totals.
    static constexpr const char *field_name = "stress";
    static constexpr const char *concentration_column = "stress_concentration";
    static constexpr const char *intensity_column = "stress_intensity_MPa_sqrt_m";
    static constexpr const char *net_stress_column = "net_section_stress_MPa";

    /// In MPa: about what the strongest metals bear. No more than this assists dissolution.
    static constexpr double greatest_strength = 3000;

    explicit LoadedMetal(const Parameters &parameters);

    void declare(FieldList &fields) override;
    bool leads() const override { return load.assists_dissolution; }
    void solve(const Problem &problem, Solution &solution) override;

    /// Solves the stress, unless the walls are those of the last call. It lasts until the next. Collective.
    const StressField &stress_on(const Facets &walls, MPI_Comm comm, Ledger &ledger);

    /// Gives each pit its greatest stress, its stress concentration and its rank. Collective.
    void add_stresses(std::vector<PitMeasures> &pits, const Facets &walls, MPI_Comm comm, Ledger &ledger);

    /// Gives each pit its stress intensity, which takes no solve, and returns their flaws.
    std::map<PitId, Flaw> add_intensities(std::vector<PitMeasures> &pits, const Facets &walls) const;

    /// In MPa: the greatest mean stress on any section across the load, in tension or compression.
    double net_stress(const Facets &walls) const;

    const LoadSettings load;
    const CrackSettings rules;
    const Plate plate;

  private:
    int faces_per_pit;

    /// A digest of the walls that `solved` is of.
    std::size_t solved_walls = 0;
    std::unique_ptr<StressField> solved;
  };
} // namespace pitfront
