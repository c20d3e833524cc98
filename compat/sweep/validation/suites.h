// SPDX-License-Identifier: GPL-2.0-only

#include "study/validation/suites.h"
