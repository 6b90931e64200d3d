#pragma once

#include <pitfront/input/sections/cathode.h>
#include <pitfront/input/sections/checkpoint.h>
#include <pitfront/input/sections/control.h>
#include <pitfront/input/sections/cover.h>
#include <pitfront/input/sections/domain.h>
#include <pitfront/input/sections/electrolyte.h>
#include <pitfront/input/sections/front.h>
#include <pitfront/input/sections/gases.h>
#include <pitfront/input/sections/kinetics.h>
#include <pitfront/input/sections/load.h>
#include <pitfront/input/sections/mesh.h>
#include <pitfront/input/sections/metal.h>
#include <pitfront/input/sections/microstructure.h>
#include <pitfront/input/sections/output.h>
#include <pitfront/input/sections/particles.h>
#include <pitfront/input/sections/phases.h>
#include <pitfront/input/sections/pits.h>
#include <pitfront/input/sections/polarization.h>
#include <pitfront/input/sections/stop.h>
#include <pitfront/input/sections/study.h>
#include <pitfront/input/sections/surface.h>
#include <pitfront/input/sections/time.h>
#include <pitfront/input/sections/transport.h>
#include <pitfront/input/sections/weather.h>

namespace pitfront
{
  /**
   * A checked description of one run, with a member for each subsection of a .prm file. Lengths are in um,
   * angles in degrees, stresses in MPa, and all else is in SI units. The initial values are the defaults,
   * which describe the homogeneous pit of Sarker, Haynes and Robertson. An empty optional is "automatic" or
   * "none".
   *
   * Only the code that reads a case or puts a run together takes all of this. A class takes its own settings.
   */
  struct Parameters
  {
    DomainSettings domain;
    PitSettings pits;
    SurfaceSettings surface;
    CoverSettings cover;
    ElectrolyteSettings electrolyte;
    MetalSettings metal;
    KineticsSettings kinetics;
    CathodeSettings cathode;
    PolarizationSettings polarization;
    ControlSettings control;
    TransportSettings transport;
    MicrostructureSettings microstructure;
    PhaseSettings phases;
    InclusionSettings inclusions;
    ParticleSettings voids;
    FrontSettings front;
    MeshSettings mesh;
    TimeSettings time;
    StopSettings stop;
    CheckpointSettings checkpoint;
    OutputSettings output;
    StudySettings study;
    OxygenSettings oxygen;
    HydrogenSettings hydrogen;
    WeatherSettings weather;
    LoadSettings load;
    CrackSettings cracking;

    bool has_cathode() const { return cathode.exists() || hydrogen.exists(); }
    bool has_history() const { return transport.transient && (transport.enabled || oxygen.concentration); }
    bool has_strong_solution() const { return electrolyte.is_strong || weather.salt_load; }

    /// The depth at which the run ends, if there is one. No pit can grow beyond the back of a loaded part.
    std::optional<double> greatest_depth() const
    {
      return load.exists() && load.thickness && !(stop.depth && stop.depth < load.thickness) ? load.thickness
                                                                                             : stop.depth;
    }

    /// Whether the case needs the model that solves for the potential and all solutes at once.
    bool is_coupled() const
    {
      return (transport.enabled && (transport.species || transport.transient)) || oxygen.concentration ||
             hydrogen.exists() || weather.exists() || domain.is_under_air() || cover.porous_path > 0 ||
             (cathode.remote_area > 0 && has_cathode());
    }

    /// The names by which other programs know these types.
    using Domain = DomainSettings;
    using Pits = PitSettings;
    using Surface = SurfaceSettings;
    using Cover = CoverSettings;
    using Electrolyte = ElectrolyteSettings;
    using Metal = MetalSettings;
    using Kinetics = KineticsSettings;
    using Cathode = CathodeSettings;
    using Polarization = PolarizationSettings;
    using Control = ControlSettings;
    using Transport = TransportSettings;
    using Microstructure = MicrostructureSettings;
    using Phases = PhaseSettings;
    using Particles = ParticleSettings;
    using Inclusions = InclusionSettings;
    using Front = FrontSettings;
    using Mesh = MeshSettings;
    using Time = TimeSettings;
    using Stop = StopSettings;
    using Checkpoint = CheckpointSettings;
    using Output = OutputSettings;
    using Study = StudySettings;
  };
} // namespace pitfront
