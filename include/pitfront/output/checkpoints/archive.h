#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pitfront
{
  /// The content of a checkpoint file: named columns of numbers and of text. doc/output.md gives the bytes.
  struct Archive
  {
    /// Adding a column leaves this as it is. It rises only when older programs would misread a file.
    static constexpr std::uint64_t newest_format = 2;

    /// The oldest that describes this archive. Only checkpoints in three dimensions need the second.
    std::uint64_t format = 1;
    std::map<std::string, std::vector<double>> numbers;
    std::map<std::string, std::vector<std::string>> texts;
  };

  std::string encode_archive(const Archive &archive);

  /// That which ends the bytes of a whole archive.
  std::uint32_t checksum_of_archive(std::string_view bytes);

  /// Nothing if the bytes are damaged. Of a format newer than this program's, only `format` is read.
  std::optional<Archive> decode_archive(std::string_view bytes);
} // namespace pitfront
