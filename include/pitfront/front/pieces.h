#pragma once

#include <pitfront/front/motion.h>

/// Advancing a piece of a front apart from the rest, and putting the pieces together again.
namespace pitfront
{
  /// A piece that has been advanced, and cut back to its borders.
  struct Piece
  {
    /// What the pieces on the two sides of a border have to agree on.
    struct End
    {
      /// Whether the pits have stayed clear of a cut, or a seam is crossed once and by a wall.
      bool sound = true;

      /// Where the front crosses a seam, and the spacing of the markers there.
      Marker crossing = {};
      double spacing = 0;

      /// The marker that is nearest to the border.
      Vec2 outermost = {};
    };

    /// Its events, charge and area are those between the borders, since it set out.
    Growth growth;
    End left;
    End right;
  };

  /// `front` holds the markers from the face of `left.start` to that of `right.end`, both ends included.
  Piece advance_piece(const FrontMotion &motion, Front front, const Border &left, const Border &right,
                      const Drive &drive, double from, double until);

  /// Takes the events of all pieces, each of which knew only its own merges. Sorts them, and has each name
  /// the pits as they were by then.
  Survivors reconcile(std::vector<Event> &events);

  /// Whether two pieces fit together at a border.
  bool fit_together(const Piece::End &of_left, const Piece::End &of_right, const Survivors &survivors);

  /// Appends a piece, without any first markers that the piece on its left has too.
  void append_piece(Front &front, const Piece &piece, const Piece::End &of_left);
} // namespace pitfront
