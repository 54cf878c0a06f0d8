/* SPDX-License-Identifier: CC0-1.0 */
/*
 * An outside white balance that takes the mean of the scene for grey
 *
 *   cc -shared -fPIC -o grey_world.so grey_world.c
 *
 * In the tuning file:
 *
 *   - Plugins:
 *       awb: {library: grey_world.so, options: "0.3"}
 */

#include <stdlib.h>

#include <acamera/plugin.h>

struct grey_world {
	double speed; /* The share of a change that each frame makes up. */
};

static int init(const struct acamera_setup *setup, void **state)
{
	const double speed = *setup->options ? strtod(setup->options, NULL) : 0.2;
	if (!(speed > 0 && speed <= 1))
		return -1;

	struct grey_world *self = malloc(sizeof(*self));
	if (!self)
		return -1;

	self->speed = speed;
	*state = self;
	return 0;
}

static int process(void *state, const struct acamera_statistics *statistics, struct acamera_result *result)
{
	const struct grey_world *self = state;
	double red = 0, green = 0, blue = 0;

	for (uint32_t zone = 0; zone < statistics->columns * statistics->rows; zone++) {
		const double share = statistics->counted_share[zone];

		red += share * statistics->red[zone];
		green += share;
		blue += share * statistics->blue[zone];
	}

	/* With nothing to see, the result stays as it came. */
	if (red > 0 && blue > 0) {
		result->red_gain += self->speed * (green / red - result->red_gain);
		result->blue_gain += self->speed * (green / blue - result->blue_gain);
	}

	return 0;
}

const struct acamera_plugin *acamera_plugin_get(enum acamera_algorithm algorithm)
{
	static const struct acamera_plugin plugin = { ACAMERA_PLUGIN_VERSION, init, process, free };

	return algorithm == ACAMERA_AWB ? &plugin : NULL;
}
