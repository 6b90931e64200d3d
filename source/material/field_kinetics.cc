#include <pitfront/base/errors.h>
#include <pitfront/material/field_kinetics.h>

namespace pitfront
{
  BoundKinetics::BoundKinetics(std::shared_ptr<const FieldKinetics> law_, const FieldList &list)
      : law(std::move(law_)), at_birth(list.at_birth()), arguments(law->names.size())
  {
    std::string known;
    for (const Field &field : list.shown())
      if (list.find(field.name) != nullptr)
        known += (known.empty() ? "" : ", ") + field.name;
    for (const std::string &name : law->names)
      if (const Field *field = list.find(name))
        fields.push_back(*field);
      else
        throw InputError(std::string("The rate law needs the field \"")
                             .append(name)
                             .append("\", and this case has only: ")
                             .append(known)
                             .append(". See Transport/Model."));
  }

  CurrentDensity BoundKinetics::at(double electrode_potential, double corrosion_potential,
                                   const WallValues &values) const
  {
    for (std::size_t n = 0; n < fields.size(); ++n)
      arguments[n] = fields[n].of(values);
    return law->current_density_with(electrode_potential, corrosion_potential, arguments);
  }
} // namespace pitfront
