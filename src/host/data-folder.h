// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_DATA_FOLDER_H
#define WIFI_POLICING_DATA_FOLDER_H

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::policing
{

/// The folder with examples/ and scripts/, in a build tree or an installed copy.
std::filesystem::path DataFolder();

/// Runs the plotting scripts with these arguments. @return their exit status
int ExecutePlotter(const std::vector<std::string>& arguments);

} // namespace ns3::policing

#endif // WIFI_POLICING_DATA_FOLDER_H
