// SPDX-License-Identifier: GPL-2.0-only

#include "input/source-text.h"

#include "input/input-error.h"

#include <boost/algorithm/string.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <cstdio>
#include <cstring>
#include <fmt/format.h>
#include <memory>

namespace ns3::policing
{
namespace
{

namespace conv = boost::locale::conv;
using namespace std::string_view_literals;

template <typename Char>
std::string
FromWide(const std::string& bytes, bool bigEndian, const std::string& name)
{
    std::basic_string<Char> units(bytes.size() / sizeof(Char), 0);
    for (std::size_t i = 0; i < units.size() * sizeof(Char); ++i)
    {
        const std::size_t place =
            bigEndian ? sizeof(Char) - 1 - i % sizeof(Char) : i % sizeof(Char);
        units[i / sizeof(Char)] |= static_cast<Char>(uint32_t{uint8_t(bytes[i])} << (8 * place));
    }
    try
    {
        if (bytes.size() % sizeof(Char) == 0)
        {
            return conv::utf_to_utf<char>(units, conv::stop);
        }
    }
    catch (const conv::conversion_error&)
    {
        // reported below, as is a last character that is cut short
    }
    throw InputError(
        fmt::format("{}: begins as UTF-{} but is not; save it as UTF-8", name, 8 * sizeof(Char)));
}

/// TOML begins with an ASCII character, so zero bytes show a wide encoding even with no mark.
std::string
ToUtf8(const std::string& bytes, const std::string& name)
{
    const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == 0; };
    if (zero(0) && zero(1))
    {
        return FromWide<char32_t>(bytes, true, name);
    }
    if (zero(2) && zero(3))
    {
        return FromWide<char32_t>(bytes, false, name);
    }
    if (zero(0) || boost::starts_with(bytes, "\xFE\xFF"))
    {
        return FromWide<char16_t>(bytes, true, name);
    }
    if (zero(1) || boost::starts_with(bytes, "\xFF\xFE"))
    {
        return FromWide<char16_t>(bytes, false, name);
    }
    return bytes;
}

/**
 * One pass over the text, for what toml++ does not do. It drops comments, which may be in any code
 * page, and the invisible characters that editors leave. And it refuses three things on which
 * toml++ 3.3 misbehaves; test/fuzz/corpus has each.
 */
class Scrubber
{
  public:
    Scrubber(std::string_view text, const std::string& name)
        : m_rest(text),
          m_name(name)
    {
    }

    std::string Run()
    {
        while (!m_rest.empty())
        {
            if (m_rest[0] == '#')
            {
                m_rest.remove_prefix(std::min(m_rest.find('\n'), m_rest.size()));
            }
            else if (m_rest[0] == '"' || m_rest[0] == '\'')
            {
                CopyString();
            }
            else if (Skip("\u00A0") || Skip("\u202F"))
            {
                m_clean += ' ';
            }
            else if (!Skip("\uFEFF") && !Skip("\u200B") && !Skip("\x1A"))
            {
                CountDots(m_rest[0]);
                // Looking such a character up as white space is undefined behaviour there.
                if (static_cast<unsigned char>(m_rest[0]) >= 0x80)
                {
                    CopyCharacter();
                    Fail("has a character outside quotes that is not ASCII, such as a curly "
                         "quote, a dash or an accent: retype it, or put the name in \"quotes\"");
                }
                CopyCharacter();
            }
        }
        return m_clean;
    }

  private:
    [[noreturn]] void Fail(const std::string& reason) const
    {
        const auto line = std::count(m_clean.begin(), m_clean.end(), '\n') + 1;
        throw InputError(fmt::format("{}:{}: {}", m_name, line, reason));
    }

    bool Skip(std::string_view prefix)
    {
        const bool found = m_rest.substr(0, prefix.size()) == prefix;
        m_rest.remove_prefix(found ? prefix.size() : 0);
        return found;
    }

    void CopyCharacter()
    {
        namespace utf = boost::locale::utf;
        const char* next = m_rest.data();
        const utf::code_point code = utf::utf_traits<char>::decode(next, next + m_rest.size());
        if (code == utf::illegal || code == utf::incomplete)
        {
            Fail("is not UTF-8, and its code page cannot be told: save the file as UTF-8");
        }
        m_clean.append(m_rest.data(), next);
        m_rest.remove_prefix(next - m_rest.data());
    }

    void CopyString()
    {
        const char quote = m_rest[0];
        const bool multiline = m_rest.substr(0, 3) == std::string(3, quote);
        const std::string mark(multiline ? 3 : 1, quote);
        Skip(mark);
        m_clean += mark;
        while (!m_rest.empty() && (multiline || m_rest[0] != '\n'))
        {
            if (Skip(mark))
            {
                m_clean += mark;
                while (multiline && Skip(mark.substr(0, 1)))
                {
                    m_clean += quote;
                }
                return;
            }
            if (quote == '"' && m_rest[0] == '\\' && m_rest.size() > 1)
            {
                // toml++ 3.3 has undefined behaviour if an accented letter comes after this.
                if (multiline && std::isgraph(static_cast<unsigned char>(m_rest[1])) == 0)
                {
                    Fail("has a backslash that continues a line or escapes nothing: write the text "
                         "on one line");
                }
                CopyCharacter();
            }
            CopyCharacter();
        }
    }

    /// toml++ limits the depth of brackets, but a long dotted key overflows its stack.
    void CountDots(char letter)
    {
        m_dots = "\n,="sv.find(letter) != std::string_view::npos ? 0 : m_dots + int{letter == '.'};
        if (m_dots > MAX_NESTING)
        {
            Fail(fmt::format("nests deeper than the limit of {} levels", MAX_NESTING));
        }
    }

    std::string_view m_rest;
    const std::string& m_name;
    std::string m_clean;
    int m_dots{0};
};

} // namespace

std::string
ReadBytes(const std::string& path, std::size_t limit)
{
    const std::unique_ptr<FILE, int (*)(FILE*)> opened(path == "-" ? nullptr
                                                                   : std::fopen(path.c_str(), "rb"),
                                                       &std::fclose);
    FILE* const file = path == "-" ? stdin : opened.get();
    std::string bytes;
    std::string chunk(1 << 16, '\0');
    while (file != nullptr && bytes.size() <= limit && std::feof(file) == 0 &&
           std::ferror(file) == 0)
    {
        bytes.append(chunk, 0, std::fread(chunk.data(), 1, chunk.size(), file));
    }
    if (file == nullptr || std::ferror(file) != 0)
    {
        throw InputError(fmt::format("{}: cannot be read: {}", path, std::strerror(errno)));
    }
    if (bytes.size() > limit)
    {
        throw InputError(fmt::format("{}: is larger than the limit of {} bytes", path, limit));
    }
    return bytes;
}

std::string
NormaliseEncoding(const std::string& bytes, const std::string& name)
{
    std::string text = ToUtf8(bytes, name);
    boost::replace_all(text, "\r\n", "\n");
    std::replace(text.begin(), text.end(), '\r', '\n');
    return text;
}

std::string
NormaliseToml(const std::string& bytes, const std::string& name)
{
    return Scrubber(NormaliseEncoding(bytes, name), name).Run();
}

std::string
SyntaxHint(const std::string& line)
{
    const std::size_t equals = line.find('=');
    const std::string value =
        equals == std::string::npos ? "" : boost::trim_copy(line.substr(equals + 1));
    if (value.empty())
    {
        return "";
    }
    const auto isDigit = [](char letter) { return letter >= '0' && letter <= '9'; };
    for (std::size_t i = 1; i + 1 < value.size(); ++i)
    {
        if (value[i] == ',' && isDigit(value[i - 1]) && isDigit(value[i + 1]))
        {
            return "a decimal comma, or one between thousands? Write numbers as 0.5 and 1000";
        }
    }
    if (std::isalnum(static_cast<unsigned char>(value[0])) != 0)
    {
        return "text, and a number with a unit, go in quotes, as in \"802.11b\" and \"10 s\"; true "
               "and false are lower case";
    }
    return "";
}

} // namespace ns3::policing
