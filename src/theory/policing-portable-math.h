// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_PORTABLE_MATH_H
#define POLICING_PORTABLE_MATH_H

namespace ns3::policing
{

// The C library picks its log and exp by processor, and the variants differ in the last bit.
// These use IEEE arithmetic alone, so a seeded run gives the same bytes on every machine.

/// Natural logarithm of x > 0.
double Log(double x);

/// e to the power x.
double Exp(double x);

/// base to a whole power; Power(0, 0) is 1.
double Power(double base, unsigned exponent);

} // namespace ns3::policing

#endif // POLICING_PORTABLE_MATH_H
