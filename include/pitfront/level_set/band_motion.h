#pragma once

#include <pitfront/level_set/band.h>
#include <pitfront/level_set/rim_balance.h>
#include <pitfront/level_set/wall_drive.h>
#include <pitfront/material/microstructure.h>

namespace pitfront
{
  /// Two pits were found to touch.
  struct Contact
  {
    double time = 0;
    PitId first = no_pit;
    PitId second = no_pit;
    Vec3 position;
  };

  /// The first contact of each pair of pits.
  class Contacts
  {
  public:
    void add(double time, PitId a, PitId b, Vec3 position);

    /// Adds those of a wet node with the nodes next to it.
    void add_round(double time, const Neighbourhood &round, Node node);

    /// Those of all ranks, in the order of time. Forgets them. Collective.
    std::vector<Contact> collect(MPI_Comm comm);

  private:
    std::map<std::pair<PitId, PitId>, Contact> found;
  };

  /**
   * Moves the walls of a band by Faraday's law, with the speeds of the middle of the interval. That takes
   * sub-steps of Heun's method, with limited differences of third order and Godunov's flux. The difference
   * upwards from the surface is zero, which is the `undercut` rule. Away from the wall the level set relaxes
   * towards the distance. Throws StepFailure if the speeds are beyond reason. Collective.
   */
  void move_band(Band &band, const Microstructure &metal, const WallDrive &drive, double from, double until,
                 double fastest, Contacts &contacts, const RimPaces &paces = {});

  /// Mends the distances in the rough columns, and leaves the wall where it is. Collective.
  void relax_rough_columns(Band &band);
} // namespace pitfront
