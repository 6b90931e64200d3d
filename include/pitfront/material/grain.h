#pragma once

#include <pitfront/material/field_kinetics.h>
#include <pitfront/material/orientation.h>

#include <memory>
#include <optional>

namespace pitfront
{
  /// A kind of solid, and how it dissolves.
  struct Phase
  {
    std::shared_ptr<const Kinetics> kinetics;

    /// z F c: the charge that dissolves a unit volume, in C/m^3.
    double charge_density = 0;

    /// Vcorr = potential - anisotropy (1 - alignment) in a crystal, and `potential` elsewhere, in V.
    double potential = 0;
    double anisotropy = 0;

    /// Multiplies the current density: 0 for an inert inclusion.
    double rate_factor = 1;

    /// As a map or the list of phases counts it; 0 for an inclusion.
    int number = 1;

    /// c, in mol/m^3. The charge number is charge_density / (F c).
    double solid_concentration = 0;

    /// The ceiling on the current density, in A/m^2.
    double greatest_current_density = std::numeric_limits<double>::infinity();

    /// Multiplies the law of the cathode wherever the phase is wet. Without one, see Cathode::factor().
    std::optional<double> cathodic_factor = {};

    std::optional<ActivePeak> peak = {};

    /// `kinetics` itself, if that depends on the fields.
    const BoundKinetics *field_law = nullptr;

    /// In 1/MPa: the law is multiplied by the exponential of this times the hydrostatic stress.
    double assistance = 0;

    /// Before the factor and the ceiling. Without the fields, a law that depends on them gives an estimate.
    CurrentDensity law(double electrode_potential, double corrosion_potential, const WallValues *fields) const
    {
      const CurrentDensity i = field_law != nullptr && fields != nullptr
                                   ? field_law->at(electrode_potential, corrosion_potential, *fields)
                                   : kinetics->current_density(electrode_potential, corrosion_potential);
      if (assistance == 0 || fields == nullptr)
        return i;
      const double factor = std::exp(assistance * (*fields)[slot::hydrostatic_stress]);
      return {factor * i.value, factor * i.slope};
    }
  };

  /// A region of one phase, with one orientation or none. Normals point into the metal.
  struct Grain
  {
    std::shared_ptr<const Phase> phase;
    std::optional<Orientation> orientation;

    /// Tells it from the other grains of its metal in pictures. It is positive, and negative for an
    /// inclusion.
    int number = 0;

    /// The face of a grain, as far as its dissolution goes: the Orientation::alignment() of its normal.
    struct Face
    {
      explicit Face(double alignment_ = 1) : alignment(alignment_) {}
      double alignment;
    };

    Face face(Vec2 normal) const { return Face(orientation ? orientation->alignment(normal) : 1); }
    Face face(Vec3 normal) const { return Face(orientation ? orientation->alignment(normal) : 1); }

    /// Whether its speed depends on the normal.
    bool has_facets() const { return orientation && phase->anisotropy != 0; }

    /// Whether a wall passes from it into another grain as if there were no boundary.
    bool is_like(const Grain &other) const
    {
      return this == &other || (phase == other.phase && !has_facets() && !other.has_facets());
    }

    double corrosion_potential(Face which) const
    {
      return phase->potential - phase->anisotropy * (1 - which.alignment);
    }

    CurrentDensity current_density(double electrode_potential, Face which,
                                   const WallValues *fields = nullptr) const
    {
      const CurrentDensity i = phase->law(electrode_potential, corrosion_potential(which), fields);
      return under_ceiling({phase->rate_factor * i.value, phase->rate_factor * i.slope},
                           phase->greatest_current_density);
    }

    /// Faraday's law, in um/s.
    double speed(double electrode_potential, Face which, const WallValues *fields = nullptr) const
    {
      return 1e6 * current_density(electrode_potential, which, fields).value / phase->charge_density;
    }

    double corrosion_potential(Vec2 normal) const { return corrosion_potential(face(normal)); }
    double speed(double potential, Vec2 normal) const { return speed(potential, face(normal)); }

    CurrentDensity current_density(double potential, Vec2 normal) const
    {
      return current_density(potential, face(normal));
    }
  };
} // namespace pitfront
