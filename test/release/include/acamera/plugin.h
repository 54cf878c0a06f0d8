/* SPDX-License-Identifier: CC0-1.0 */
/*
 * The interface of an outside algorithm for exposure, white balance or focus
 *
 * Later versions only add members at the ends of structures, so a plug-in that is built
 * against this one keeps working.
 */

#ifndef ACAMERA_PLUGIN_H
#define ACAMERA_PLUGIN_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ACAMERA_PLUGIN_VERSION 1

enum acamera_algorithm {
	ACAMERA_AE,
	ACAMERA_AWB,
	ACAMERA_AF,
};

enum acamera_focus_state {
	ACAMERA_FOCUS_IDLE,
	ACAMERA_FOCUS_SCANNING,
	ACAMERA_FOCUS_FOCUSED,
	ACAMERA_FOCUS_FAILED,
};

struct acamera_setup {
	uint32_t version; /* The IPA's. It says which members there are. */
	const char *sensor_model;
	const char *options; /* From the tuning file. */
	double far_dioptres; /* Both 0 with no lens. */
	double near_dioptres;
};

/* What really acted on a frame. */
struct acamera_frame {
	uint32_t sequence;
	double exposure_us;
	double analogue_gain;
	double digital_gain;
	double red_gain;
	double blue_gain;
	double lens_dioptres;
};

/* Levels are linear shares of full scale, after all gains and before shading correction. */
struct acamera_statistics {
	const struct acamera_frame *histogram_frame;
	uint32_t bins;
	const double *histogram; /* Shares of the weighted pixels, at even steps of the level. */

	/* The zones may be a frame older. Each array has columns x rows values, row by row. */
	const struct acamera_frame *zone_frame;
	uint32_t columns;
	uint32_t rows;
	const double *luma_mean; /* Both are estimated from five bins. */
	const double *luma_variance;
	const double *counted_share; /* Of its pixels that were neither too dark nor clipped. */
	const double *red; /* Over green, before white balance; 0 if none counted. */
	const double *blue;
	const double *contrast; /* Edge over signal energy. A stock kernel spans only 1920x1080 with it. */

	uint32_t focus_continuous; /* AfMode is continuous. */
	uint32_t focus_triggered; /* AfTrigger has asked for a scan since the last call. */
};

/* It arrives with the last result, or else the frame's own values. Only the algorithm's members are read. */
struct acamera_result {
	double exposure_us; /* Time times all gains. The IPA splits it, and adds ExposureValue. */
	double red_gain;
	double blue_gain;
	double lens_dioptres;
	uint32_t focus_state;
};

/* Each call returns 0, or anything else to hand over to the built-in algorithm for good. */
struct acamera_plugin {
	uint32_t version; /* ACAMERA_PLUGIN_VERSION */
	int (*init)(const struct acamera_setup *setup, void **state);
	/* Pointers that it is given last only for the call. */
	int (*process)(void *state, const struct acamera_statistics *statistics, struct acamera_result *result);
	void (*deinit)(void *state);
};

/* The library's one entry point. It returns null for an algorithm that it lacks. */
__attribute__((visibility("default"))) const struct acamera_plugin *acamera_plugin_get(enum acamera_algorithm algorithm);

#ifdef __cplusplus
}
#endif

#endif /* ACAMERA_PLUGIN_H */
