// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_SUPPORT_H
#define WIFI_POLICING_SUPPORT_H

#include "scenario/reader.h"

#include <filesystem>

namespace ns3::policing::cli
{

void PrintWarnings(const Warnings& warnings);

/// The folder with examples/ and scripts/, in a build tree or an installed copy.
std::filesystem::path DataFolder();

/// Runs a program to its end. @return its exit status, or 1 if a signal ended it
int Execute(const std::filesystem::path& program, const std::vector<std::string>& arguments);

/// Runs the plotting scripts with these arguments.
int ExecutePlotter(const std::vector<std::string>& arguments);

} // namespace ns3::policing::cli

#endif // WIFI_POLICING_SUPPORT_H
