#pragma once

#include <boost/crc.hpp>

#include <string>

namespace pitfront
{
  /// Stands in for long data where a resumed run is compared with its checkpoint.
  class Digest
  {
  public:
    void add(const void *data, std::size_t bytes)
    {
      checksum.process_bytes(data, bytes);
      count += bytes;
    }

    std::string text() const
    {
      return std::to_string(count) + " characters with checksum " + std::to_string(checksum.checksum());
    }

  private:
    boost::crc_32_type checksum;
    std::size_t count = 0;
  };

  /// Of a string, or of a vector whose elements have no padding.
  template <typename Contiguous>
  std::string digest_of(const Contiguous &values)
  {
    Digest digest;
    digest.add(values.data(), values.size() * sizeof(values[0]));
    return digest.text();
  }
} // namespace pitfront
