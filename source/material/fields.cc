#include <pitfront/material/fields.h>

#include <stdexcept>

namespace pitfront
{
  FieldList::FieldList()
  {
    Field potential{"potential", "potential_V", "Potential", "mV", 1e-3};
    potential.in_electrolyte = true;
    insert(potential, slot::potential);
  }

  void FieldList::insert(Field field, Slot place)
  {
    if (find(field.name) != nullptr)
      throw std::logic_error("The field " + field.name + " is declared twice.");
    field.slot = place;
    if (!field.formula)
      with_slots.push_back(field);
    if (!field.column.empty())
      with_columns.push_back(field);
    all.push_back(std::move(field));
  }

  Slot FieldList::add(Field field)
  {
    if (!has_room())
      throw std::logic_error("slot::count is too small for the field " + field.name + ".");
    insert(std::move(field), next_slot);
    return next_slot++;
  }

  void FieldList::add_hydrostatic_stress(Field field)
  {
    end_slot = slot::hydrostatic_stress;
    insert(std::move(field), slot::hydrostatic_stress);
  }

  void FieldList::add_afterwards(Field field)
  {
    field.slot = slot::afterwards;
    with_columns.push_back(std::move(field));
  }

  void FieldList::derive(Field field, Slot source, std::function<double(double)> formula)
  {
    for (const Field &from : with_slots)
      if (from.slot == source)
        std::tie(field.in_electrolyte, field.least, field.greatest) =
            std::tie(from.in_electrolyte, from.least, from.greatest);
    field.formula = std::move(formula);
    insert(std::move(field), source);
  }

  const Field *FieldList::find(const std::string &name) const
  {
    const auto found = std::find_if(all.begin(), all.end(), [&](auto &field) { return field.name == name; });
    return found != all.end() ? &*found : nullptr;
  }

  WallValues FieldList::at_birth() const
  {
    WallValues values;
    for (const Field &field : with_slots)
      values[field.slot] = field.at_birth;
    return values;
  }
} // namespace pitfront
