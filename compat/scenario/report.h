// SPDX-License-Identifier: GPL-2.0-only

#include "result/report.h"
