// SPDX-License-Identifier: GPL-2.0-only

#ifndef WIFI_POLICING_COMMAND_LINE_H
#define WIFI_POLICING_COMMAND_LINE_H

namespace ns3::policing
{

/**
 * The whole wifi-policing command. A program that registers its own control law, estimator or
 * strategy and then calls this has every subcommand for them.
 * @return 0 on success, 2 on bad input and 1 on any other failure
 */
int RunCommandLine(int argc, char** argv);

/// The same, but it throws its errors and changes nothing in the process. @throws InputError
int ExecuteCommand(int argc, char** argv);

} // namespace ns3::policing

#endif // WIFI_POLICING_COMMAND_LINE_H
