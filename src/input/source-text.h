// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SOURCE_TEXT_H
#define WIFI_POLICING_SOURCE_TEXT_H

#include <cstddef>
#include <string>

namespace ns3::policing
{

constexpr std::size_t MAX_FILE_BYTES = 4 << 20;
constexpr int MAX_NESTING = 16;

/// The bytes of a file, or of standard input for "-". @throws InputError, also past `limit`
std::string ReadBytes(const std::string& path, std::size_t limit = MAX_FILE_BYTES);

/// Text as UTF-8 with LF line ends, from UTF-8, UTF-16 or UTF-32. @throws InputError
std::string NormaliseEncoding(const std::string& bytes, const std::string& name);

/**
 * TOML as an editor saved it, made fit for the parser with its lines where they were: UTF-8 with
 * no byte-order mark, LF line ends, plain blanks and no comments.
 * @throws InputError if the encoding is unknown or it nests deeper than MAX_NESTING
 */
std::string NormaliseToml(const std::string& bytes, const std::string& name);

/// Advice for a line that failed to parse, or nothing.
std::string SyntaxHint(const std::string& line);

} // namespace ns3::policing

#endif // WIFI_POLICING_SOURCE_TEXT_H
