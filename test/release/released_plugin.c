/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A plug-in for all three algorithms that is built against the released header
 */

#include <stdio.h>

#include <acamera/plugin.h>

static int init(const struct acamera_setup *setup, void **state)
{
	fprintf(stderr, "released plug-in: %s with %s\n", setup->sensor_model, setup->options);
	*state = NULL;

	return setup->version < ACAMERA_PLUGIN_VERSION || setup->near_dioptres <= setup->far_dioptres;
}

/* It gives up, and so fails the test, unless what it reads is plausible. */
static int process(void *state, const struct acamera_statistics *statistics, struct acamera_result *result)
{
	const uint32_t centre = statistics->columns * statistics->rows / 2;
	double shares = 0;
	(void)state;

	for (uint32_t bin = 0; bin < statistics->bins; bin++)
		shares += statistics->histogram[bin];

	if (shares < 0.99 || shares > 1.01 || statistics->histogram_frame->exposure_us <= 0 ||
	    statistics->zone_frame->red_gain <= 0 || statistics->luma_mean[centre] <= 0 ||
	    statistics->red[centre] <= 0 || statistics->focus_continuous != 1)
		return -1;

	*result = (struct acamera_result){ 8000, 1.5, 1.25, 3, ACAMERA_FOCUS_FOCUSED };
	return 0;
}

static void deinit(void *state)
{
	(void)state;
	fprintf(stderr, "released plug-in: done\n");
}

const struct acamera_plugin *acamera_plugin_get(enum acamera_algorithm algorithm)
{
	static const struct acamera_plugin plugin = { ACAMERA_PLUGIN_VERSION, init, process, deinit };

	return algorithm <= ACAMERA_AF ? &plugin : NULL;
}
