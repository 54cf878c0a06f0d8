/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Print where plugin.h puts each member that has been released
 *
 * It is built against the released header and against today's, and both programs must print the same.
 */

#include <stddef.h>
#include <stdio.h>

#include <acamera/plugin.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): a type takes none. */
#define MEMBER(structure, member, type)                                                                                \
	_Static_assert(_Generic(((struct structure *)0)->member, type : 1, default : 0), #member " has another type"); \
	printf("%s.%s at %zu\n", #structure, #member, offsetof(struct structure, member))
/* NOLINTEND(bugprone-macro-parentheses) */

#define VALUE(name) printf("%s is %d\n", #name, name)

typedef int (*init_function)(const struct acamera_setup *, void **);
typedef int (*process_function)(void *, const struct acamera_statistics *, struct acamera_result *);
typedef void (*deinit_function)(void *);
typedef const struct acamera_plugin *(*entry_point)(enum acamera_algorithm);

_Static_assert(_Generic(&acamera_plugin_get, entry_point : 1, default : 0), "the entry point has another type");

int main(void)
{
	VALUE(ACAMERA_AE);
	VALUE(ACAMERA_AWB);
	VALUE(ACAMERA_AF);
	VALUE(ACAMERA_FOCUS_IDLE);
	VALUE(ACAMERA_FOCUS_SCANNING);
	VALUE(ACAMERA_FOCUS_FOCUSED);
	VALUE(ACAMERA_FOCUS_FAILED);

	MEMBER(acamera_setup, version, uint32_t);
	MEMBER(acamera_setup, sensor_model, const char *);
	MEMBER(acamera_setup, options, const char *);
	MEMBER(acamera_setup, far_dioptres, double);
	MEMBER(acamera_setup, near_dioptres, double);

	MEMBER(acamera_frame, sequence, uint32_t);
	MEMBER(acamera_frame, exposure_us, double);
	MEMBER(acamera_frame, analogue_gain, double);
	MEMBER(acamera_frame, digital_gain, double);
	MEMBER(acamera_frame, red_gain, double);
	MEMBER(acamera_frame, blue_gain, double);
	MEMBER(acamera_frame, lens_dioptres, double);

	MEMBER(acamera_statistics, histogram_frame, const struct acamera_frame *);
	MEMBER(acamera_statistics, bins, uint32_t);
	MEMBER(acamera_statistics, histogram, const double *);
	MEMBER(acamera_statistics, zone_frame, const struct acamera_frame *);
	MEMBER(acamera_statistics, columns, uint32_t);
	MEMBER(acamera_statistics, rows, uint32_t);
	MEMBER(acamera_statistics, luma_mean, const double *);
	MEMBER(acamera_statistics, luma_variance, const double *);
	MEMBER(acamera_statistics, counted_share, const double *);
	MEMBER(acamera_statistics, red, const double *);
	MEMBER(acamera_statistics, blue, const double *);
	MEMBER(acamera_statistics, contrast, const double *);
	MEMBER(acamera_statistics, focus_continuous, uint32_t);
	MEMBER(acamera_statistics, focus_triggered, uint32_t);

	MEMBER(acamera_result, exposure_us, double);
	MEMBER(acamera_result, red_gain, double);
	MEMBER(acamera_result, blue_gain, double);
	MEMBER(acamera_result, lens_dioptres, double);
	MEMBER(acamera_result, focus_state, uint32_t);

	MEMBER(acamera_plugin, version, uint32_t);
	MEMBER(acamera_plugin, init, init_function);
	MEMBER(acamera_plugin, process, process_function);
	MEMBER(acamera_plugin, deinit, deinit_function);

	return 0;
}
