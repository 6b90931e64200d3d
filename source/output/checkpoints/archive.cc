#include <pitfront/output/checkpoints/archive.h>

#include <boost/crc.hpp>
#include <boost/endian/conversion.hpp>

#include <cstring>
#include <limits>
#include <stdexcept>

namespace pitfront
{
  namespace
  {
    static_assert(std::numeric_limits<double>::is_iec559);

    constexpr std::string_view signature = "PITFRONT";
    constexpr std::size_t word = 8;

    std::uint64_t checksum(std::string_view bytes)
    {
      boost::crc_32_type crc;
      crc.process_bytes(bytes.data(), bytes.size());
      return crc.checksum();
    }

    void put(std::string &bytes, std::uint64_t value)
    {
      boost::endian::native_to_little_inplace(value);
      bytes.append(reinterpret_cast<const char *>(&value), word);
    }

    void put(std::string &bytes, double value)
    {
      std::uint64_t bits = 0;
      std::memcpy(&bits, &value, word);
      put(bytes, bits);
    }

    void put(std::string &bytes, const std::string &text)
    {
      put(bytes, std::uint64_t{text.size()});
      bytes += text;
    }

    template <typename Value>
    void put(std::string &bytes, const std::map<std::string, std::vector<Value>> &columns)
    {
      put(bytes, std::uint64_t{columns.size()});
      for (const auto &[name, values] : columns)
      {
        put(bytes, name);
        put(bytes, std::uint64_t{values.size()});
        for (const Value &value : values)
          put(bytes, value);
      }
    }

    /// Takes values off the front of some bytes, and throws std::out_of_range when they run out.
    struct Reader
    {
      std::string_view rest;

      std::string_view take(std::uint64_t count)
      {
        const std::string_view taken = rest.substr(0, count);
        rest = rest.substr(count);
        return taken;
      }

      std::uint64_t integer()
      {
        return boost::endian::load_little_u64(reinterpret_cast<const unsigned char *>(take(word).data()));
      }

      void get(double &value)
      {
        const std::uint64_t bits = integer();
        std::memcpy(&value, &bits, word);
      }

      void get(std::string &text) { text = take(integer()); }

      template <typename Value>
      void get(std::map<std::string, std::vector<Value>> &columns)
      {
        for (std::uint64_t columns_left = integer(); columns_left > 0; --columns_left)
        {
          std::vector<Value> &values = columns[std::string(take(integer()))];
          for (std::uint64_t values_left = integer(); values_left > 0; --values_left)
            get(values.emplace_back());
        }
      }
    };
  } // namespace

  std::string encode_archive(const Archive &archive)
  {
    std::string bytes(signature);
    put(bytes, archive.format);
    put(bytes, archive.numbers);
    put(bytes, archive.texts);
    put(bytes, checksum(bytes));
    return bytes;
  }

  std::uint32_t checksum_of_archive(std::string_view bytes)
  {
    return static_cast<std::uint32_t>(Reader{bytes.substr(bytes.size() - word)}.integer());
  }

  std::optional<Archive> decode_archive(std::string_view bytes)
  try
  {
    // The checksum is tested first, so that a damaged format number is not taken for a newer format.
    Reader trailer = {bytes};
    Reader body = {trailer.take(bytes.size() - word)};
    if (trailer.integer() != checksum(body.rest) || body.take(signature.size()) != signature)
      return std::nullopt;

    Archive archive;
    archive.format = body.integer();
    if (archive.format <= Archive::newest_format)
    {
      body.get(archive.numbers);
      body.get(archive.texts);
    }
    return archive;
  }
  catch (const std::out_of_range &)
  {
    return std::nullopt;
  }
} // namespace pitfront
