// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_BRANCH_HINTS_H
#define POLICING_BRANCH_HINTS_H

namespace ns3::policing
{

// Both return the condition, and have the compiler lay out the common path without jumps.

[[gnu::always_inline]] constexpr bool
Rarely(bool condition)
{
    return __builtin_expect(static_cast<long>(condition), 0) != 0;
}

[[gnu::always_inline]] constexpr bool
Usually(bool condition)
{
    return __builtin_expect(static_cast<long>(condition), 1) != 0;
}

} // namespace ns3::policing

#endif // POLICING_BRANCH_HINTS_H
