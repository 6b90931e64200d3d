#include <pitfront/base/errors.h>
#include <pitfront/output/files/file.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/report/accuracy.h>

#include "json.h"
#include "page.h"

namespace pitfront
{
  void add_accuracy(const std::filesystem::path &folder, const std::vector<ErrorEstimate> &estimates)
  {
    const std::filesystem::path file = folder / file_names::summary;
    Json summary = Json::parse(read_bytes(file), nullptr, false);
    if (!summary.is_object())
      throw RunError(file.string() + " has been changed, so the estimated errors cannot be added to it.");
    Json &accuracy = summary["accuracy"] = Json::object();
    for (const ErrorEstimate &one : estimates)
      accuracy[one.quantity] = {
          {"value", one.value}, {"finer_value", one.finer_value}, {"estimated_error_percent", one.percent}};
    write_atomically(file, json_text(summary, 2) + '\n');
    amend_page(folder, json_text({{"accuracy", accuracy}}, -1));
  }
} // namespace pitfront
