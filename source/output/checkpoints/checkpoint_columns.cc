#include "checkpoint_columns.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The one list of columns, for both directions. To store another member, add a line, and never rename
    /// one.
    template <typename Transfer, typename Content>
    void list_columns(Transfer transfer, Content &content)
    {
      auto &state = content.state;
      const auto itself = [](auto &value) { return &value; };

      transfer.one("serial", content.serial);
      transfer.one("parts", content.parts);
      transfer.each("parts.checksum", content.checksums, itself);
      transfer.one("time", state.time);
      transfer.one("step_size", state.step_size);
      transfer.one("rate_span", state.rate_span);
      transfer.one("charge", state.charge);
      transfer.one("undissolved_area", state.undissolved_area);
      transfer.one("steps", state.steps);
      transfer.one("rebuilds", state.rebuilds);
      transfer.one("has_cracked", state.has_cracked);

      transfer.each("front.x", state.front, [](auto &marker) { return &marker.position.x; });
      transfer.each("front.y", state.front, [](auto &marker) { return &marker.position.y; });
      transfer.each("front.pit", state.front, [](auto &marker) { return &marker.pit; });
      transfer.each("front.scale", state.front, [](auto &marker) { return &marker.scale; });
      transfer.each("front.label", state.front, [](auto &marker) { return &marker.label; });

      for (auto &[name, profile] : state.fields)
      {
        transfer.each(name + ".at", profile.at, itself);
        transfer.each(name + ".value", profile.value, itself);
      }

      transfer.one("results.records", content.position.records);
      transfer.one("results.last_time", content.position.last_time);
      transfer.named("results.lengths", content.position.lengths);
      transfer.named("results.columns", content.position.columns);
      transfer.named("warnings", state.warnings);
      transfer.named("model", content.model);
    }

    struct Store
    {
      Archive &archive;

      template <typename Number>
      void one(const std::string &name, Number value)
      {
        archive.numbers[name] = {static_cast<double>(value)};
      }

      template <typename Item, typename Member>
      void each(const std::string &name, const std::vector<Item> &items, Member member)
      {
        std::vector<double> &column = archive.numbers[name];
        for (const Item &item : items)
          column.push_back(*member(item));
      }

      void named(const std::string &name, const std::map<std::string, std::uint64_t> &numbers)
      {
        for (const auto &[key, value] : numbers)
        {
          archive.texts[name + ".key"].push_back(key);
          archive.numbers[name + ".value"].push_back(static_cast<double>(value));
        }
      }

      void named(const std::string &name, const Fingerprint &texts)
      {
        for (const auto &[key, value] : texts)
        {
          archive.texts[name + ".key"].push_back(key);
          archive.texts[name + ".value"].push_back(value);
        }
      }
    };

    struct Restore
    {
      Archive &archive;

      template <typename Number>
      void one(const std::string &name, Number &value)
      {
        if (const std::vector<double> &column = archive.numbers[name]; !column.empty())
          value = static_cast<Number>(column.front());
      }

      template <typename Item, typename Member>
      void each(const std::string &name, std::vector<Item> &items, Member member)
      {
        const std::vector<double> &column = archive.numbers[name];
        items.resize(std::max(items.size(), column.size()));
        for (std::size_t i = 0; i < column.size(); ++i)
          *member(items[i]) = static_cast<std::decay_t<decltype(*member(items[i]))>>(column[i]);
      }

      void named(const std::string &name, std::map<std::string, std::uint64_t> &numbers)
      {
        pair_up(archive.texts[name + ".key"], archive.numbers[name + ".value"], numbers);
      }

      void named(const std::string &name, Fingerprint &texts)
      {
        pair_up(archive.texts[name + ".key"], archive.texts[name + ".value"], texts);
      }

      template <typename Values, typename Pairs>
      static void pair_up(const std::vector<std::string> &keys, const Values &values, Pairs &pairs)
      {
        for (std::size_t i = 0; i < std::min(keys.size(), values.size()); ++i)
          pairs.insert(pairs.end(), typename Pairs::value_type(keys[i], values[i]));
      }
    };
  } // namespace

  Archive to_columns(const CheckpointContent &content)
  {
    Archive archive;
    list_columns(Store{archive}, content);
    return archive;
  }

  CheckpointContent from_columns(Archive archive)
  {
    CheckpointContent content;
    for (const auto &column : archive.numbers)
      if (const std::size_t dot = column.first.rfind('.');
          dot != std::string::npos && column.first.substr(dot) == ".at")
        content.state.fields[column.first.substr(0, dot)] = {};
    list_columns(Restore{archive}, content);
    return content;
  }
} // namespace pitfront
