// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_INPUT_ERROR_H
#define WIFI_POLICING_INPUT_ERROR_H

#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::policing
{

/// The user's file or flags are at fault. The command prints the message and exits with 2.
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// The known name that takes the fewest edits to reach from `name`.
std::string Nearest(const std::string& name, const std::vector<std::string>& known);

} // namespace ns3::policing

#endif // WIFI_POLICING_INPUT_ERROR_H
