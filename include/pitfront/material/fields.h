#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

namespace pitfront
{
  /// Where the values of one field stand in every ByField.
  using Slot = std::size_t;

  namespace slot
  {
    /// The two that move the wall: phi in V, and the most that transport allows in um/s.
    inline constexpr Slot potential = 0;
    inline constexpr Slot speed_limit = 1;

    /// The others are given to the fields that the models declare.
    inline constexpr Slot first_free = 2;
    inline constexpr Slot count = 6;

    /// In MPa, if it assists dissolution. Otherwise this slot is free too.
    inline constexpr Slot hydrostatic_stress = count - 1;

    /// The limit has done its work once a wall has been read. So in the output, and nowhere else, its slot
    /// holds a field that is solved for the output alone.
    inline constexpr Slot afterwards = speed_limit;
  } // namespace slot

  /// The one container of the fields on a wall. A slot that no field has is zero or empty.
  template <typename T>
  struct ByField : std::array<T, slot::count>
  {
    ByField() : std::array<T, slot::count>{} {}

    template <typename Other>
    explicit ByField(const ByField<Other> &other)
    {
      std::copy(other.begin(), other.end(), this->begin());
    }
  };

  /// The fields at one place.
  using WallValues = ByField<double>;

  /// p a + q b.
  inline WallValues combined(double p, WallValues a, double q, const WallValues &b)
  {
    for (Slot s = 0; s < slot::count; ++s)
      a[s] = p * a[s] + q * b[s];
    return a;
  }

  /// A quantity on the wall, and how it is shown.
  struct Field
  {
    /// In checkpoints, ParaView files and rate laws.
    std::string name;

    /// In front.csv and last-surface.csv, with the unit. A field without a column is shown nowhere.
    std::string column = {};

    /// For the report, which shows it in a unit that has the value `unit_value`.
    std::string title = {};
    std::string unit = {};
    double unit_value = 1;

    /// Columns of statistics.csv for its extremes over the whole wall, if any.
    std::string least_column = {};
    std::string greatest_column = {};

    /// Whether it has values throughout the electrolyte, and not only on the wall.
    bool in_electrolyte = false;

    /// What is expected in a pit that has not been solved yet.
    double at_birth = 0;

    /// Interpolation may overshoot the bounds that a solver keeps, so these are applied again.
    double least = -HUGE_VAL;
    double greatest = HUGE_VAL;

    /// FieldList sets these. A derived field is a formula of the value in another's slot.
    Slot slot = 0;
    std::function<double(double)> formula = {};

    template <typename Number>
    double of(const ByField<Number> &values) const
    {
      const double value = std::clamp<double>(values[slot], least, greatest);
      return formula ? formula(value) : value;
    }
  };

  /// A number that a solve finds for the whole box: a column of statistics.csv, and a chart of the report.
  struct Total
  {
    std::string column;
    std::string title;
    std::string unit;

    /// Whether it is a part of the cathodic current, which balances the anodic one in free corrosion.
    bool is_cathodic = false;
  };

  /// The fields of a run. The models declare them, and no geometry and no writer knows them by name.
  class FieldList
  {
  public:
    /// Starts with the potential.
    FieldList();

    /// Adds a field that is solved for.
    Slot add(Field field);

    /// Adds one that follows from that of a slot at the same place, and so need not be carried or stored.
    void derive(Field field, Slot source, std::function<double(double)> formula);

    /// Adds the field of slot::speed_limit.
    void limit_speed() { insert({"speed_limit"}, slot::speed_limit); }
    bool limits_speed() const { return find("speed_limit") != nullptr; }

    /// Adds that of slot::hydrostatic_stress, before any other.
    void add_hydrostatic_stress(Field field);

    /// Adds that of slot::afterwards, which is shown and not carried.
    void add_afterwards(Field field);

    /// Whether add() would find a slot.
    bool has_room() const { return next_slot < end_slot; }

    /// Null if there is none.
    const Field *find(const std::string &name) const;

    /// Whether add_afterwards() has been called, as it is for the stress under a load.
    bool has_afterwards() const
    {
      return std::any_of(with_columns.begin(), with_columns.end(),
                         [](const Field &field) { return field.slot == slot::afterwards; });
    }

    /// Those that have a slot of their own, and those that have a column.
    const std::vector<Field> &solved() const { return with_slots; }
    const std::vector<Field> &shown() const { return with_columns; }

    WallValues at_birth() const;

    std::vector<Total> totals;

  private:
    void insert(Field field, Slot place);

    std::vector<Field> all, with_slots, with_columns;
    Slot next_slot = slot::first_free, end_slot = slot::count;
  };
} // namespace pitfront
