// SPDX-License-Identifier: GPL-2.0-only

#include "study/theory-tables.h"
