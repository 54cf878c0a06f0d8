// SPDX-License-Identifier: GPL-2.0
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Subdevices for whichever sensor and lens the board describes
 */

#include <linux/mod_devicetable.h>

#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#include "board.h"

/* The receiver's driver asks for it. Frames are timed by the pixel rate alone. */
#define SENSOR_LINK_FREQUENCY	720000000

static struct {
	struct board_sensor model;
	const struct board_mode *mode;
	const char *patterns[BOARD_MAX_PATTERNS];

	struct v4l2_subdev sd;
	struct media_pad pad;
	struct v4l2_ctrl_handler controls;
	struct v4l2_ctrl *exposure, *hblank, *vblank, *pixel_rate, *hflip, *vflip;
} sensor;

static void sensor_read_model(void)
{
	board_read(BOARD_SENSOR_BASE + BOARD_SENSOR_DESCRIPTION, &sensor.model, sizeof(sensor.model));
}

static void sensor_write(enum board_sensor_register reg, u32 value)
{
	board_write(BOARD_SENSOR_BASE + reg, &value, sizeof(value));
}

static int sensor_fit_exposure(s32 vblank)
{
	const s32 longest = sensor.mode->height + vblank - sensor.model.exposure_margin;

	return __v4l2_ctrl_modify_range(sensor.exposure, sensor.model.min_exposure, longest, 1,
					min(sensor.model.initial_exposure, longest));
}

static int sensor_set_control(struct v4l2_ctrl *ctrl)
{
	const struct board_control_value write = { ctrl->id, ctrl->val };

	board_write(BOARD_SENSOR_BASE + BOARD_SENSOR_CONTROL, &write, sizeof(write));

	return ctrl == sensor.vblank ? sensor_fit_exposure(ctrl->val) : 0;
}

static const struct v4l2_ctrl_ops sensor_control_ops = { .s_ctrl = sensor_set_control };

static struct v4l2_rect sensor_rect(const struct board_rect *rect)
{
	return (struct v4l2_rect){ rect->left, rect->top, rect->width, rect->height };
}

static u32 sensor_code(const struct board_mode *mode)
{
	return mode->codes[sensor.hflip->val | sensor.vflip->val << 1];
}

static int sensor_enum_code(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			    struct v4l2_subdev_mbus_code_enum *code)
{
	const struct board_mode *modes = sensor.model.modes;
	unsigned int found = 0;

	for (unsigned int i = 0; i < sensor.model.num_modes; i++) {
		unsigned int first = 0;

		while (sensor_code(&modes[first]) != sensor_code(&modes[i]))
			first++;

		if (first == i && found++ == code->index) {
			code->code = sensor_code(&modes[i]);
			return 0;
		}
	}

	return -EINVAL;
}

static int sensor_enum_size(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			    struct v4l2_subdev_frame_size_enum *size)
{
	unsigned int found = 0;

	for (unsigned int i = 0; i < sensor.model.num_modes; i++) {
		const struct board_mode *mode = &sensor.model.modes[i];

		if (sensor_code(mode) == size->code && found++ == size->index) {
			size->min_width = size->max_width = mode->width;
			size->min_height = size->max_height = mode->height;
			return 0;
		}
	}

	return -EINVAL;
}

static void sensor_store_format(struct v4l2_subdev_state *state, const struct board_mode *mode)
{
	*v4l2_subdev_state_get_crop(state, 0) = sensor_rect(&mode->crop);
	*v4l2_subdev_state_get_format(state, 0) = (struct v4l2_mbus_framefmt){
		.code = sensor_code(mode),
		.width = mode->width,
		.height = mode->height,
		.field = V4L2_FIELD_NONE,
		.colorspace = V4L2_COLORSPACE_RAW,
		.xfer_func = V4L2_XFER_FUNC_NONE,
		.ycbcr_enc = V4L2_YCBCR_ENC_601,
		.quantization = V4L2_QUANTIZATION_FULL_RANGE,
	};
}

static int sensor_reset_control(struct v4l2_ctrl *ctrl, const struct board_range *range)
{
	return __v4l2_ctrl_modify_range(ctrl, range->min, range->max, 1, range->initial) ?:
	       __v4l2_ctrl_s_ctrl(ctrl, range->initial);
}

static int sensor_select_mode(const struct board_mode *mode)
{
	const s64 rate = mode->pixel_rate;

	sensor.mode = mode;
	sensor_write(BOARD_SENSOR_MODE, mode - sensor.model.modes);

	return __v4l2_ctrl_modify_range(sensor.pixel_rate, rate, rate, 1, rate) ?:
	       sensor_reset_control(sensor.hblank, &mode->hblank) ?:
	       sensor_reset_control(sensor.vblank, &mode->vblank) ?:
	       sensor_fit_exposure(mode->vblank.initial);
}

static int sensor_set_format(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			     struct v4l2_subdev_format *format)
{
	const bool active = format->which == V4L2_SUBDEV_FORMAT_ACTIVE;
	const struct board_mode *nearest = sensor.model.modes;
	s64 least = S64_MAX;

	if (active && v4l2_subdev_is_streaming(sd))
		return v4l2_subdev_get_fmt(sd, state, format);

	for (unsigned int i = 0; i < sensor.model.num_modes; i++) {
		const struct board_mode *mode = &sensor.model.modes[i];
		const s64 distance = abs((s64)mode->width - format->format.width) +
				     abs((s64)mode->height - format->format.height);

		if (distance < least) {
			least = distance;
			nearest = mode;
		}
	}

	sensor_store_format(state, nearest);

	return (active ? sensor_select_mode(nearest) : 0) ?: v4l2_subdev_get_fmt(sd, state, format);
}

static int sensor_get_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				struct v4l2_subdev_selection *selection)
{
	switch (selection->target) {
	case V4L2_SEL_TGT_CROP:
		selection->r = *v4l2_subdev_state_get_crop(state, 0);
		return 0;
	case V4L2_SEL_TGT_NATIVE_SIZE:
	case V4L2_SEL_TGT_CROP_BOUNDS:
		selection->r = sensor_rect(&sensor.model.pixel_array);
		return 0;
	case V4L2_SEL_TGT_CROP_DEFAULT:
		selection->r = sensor_rect(&sensor.model.active_area);
		return 0;
	default:
		return -EINVAL;
	}
}

static int sensor_get_bus(struct v4l2_subdev *sd, unsigned int pad, struct v4l2_mbus_config *bus)
{
	bus->type = V4L2_MBUS_CSI2_DPHY;
	bus->link_freq = SENSOR_LINK_FREQUENCY;
	return 0;
}

static int sensor_stream(bool on)
{
	if (sensor.hflip->flags & V4L2_CTRL_FLAG_MODIFY_LAYOUT) {
		__v4l2_ctrl_grab(sensor.hflip, on);
		__v4l2_ctrl_grab(sensor.vflip, on);
	}

	sensor_write(BOARD_SENSOR_STREAMING, on);
	return 0;
}

static int sensor_enable(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			 u64 streams)
{
	return sensor_stream(true);
}

static int sensor_disable(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			  u64 streams)
{
	return sensor_stream(false);
}

static int sensor_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state)
{
	sensor_store_format(state, sensor.model.modes);
	return 0;
}

static struct v4l2_ctrl *sensor_add_standard(struct v4l2_ctrl_handler *controls, u32 id,
					     const struct board_range *range)
{
	return v4l2_ctrl_new_std(controls, &sensor_control_ops, id, range->min, range->max, 1,
				 range->initial);
}

static void sensor_add_described(const struct board_control *control)
{
	const struct v4l2_ctrl_config config = {
		.ops = &sensor_control_ops,
		.id = control->id,
		.name = control->name,
		.type = control->type,
		.min = control->range.min,
		.max = control->range.max,
		.step = 1,
		.def = control->range.initial,
	};
	struct v4l2_ctrl *ctrl = control->name[0]
		? v4l2_ctrl_new_custom(&sensor.controls, &config, NULL)
		: sensor_add_standard(&sensor.controls, control->id, &control->range);

	if (ctrl)
		ctrl->flags |= control->flags;
}

static int sensor_add_controls(void)
{
	struct v4l2_ctrl_handler *controls = &sensor.controls;
	const struct board_sensor *model = &sensor.model;
	const struct board_mode *mode = sensor.mode;
	const struct board_range exposure = { model->min_exposure, S32_MAX, model->initial_exposure };

	v4l2_ctrl_handler_init(controls, BOARD_MAX_CONTROLS);

	sensor.exposure = sensor_add_standard(controls, V4L2_CID_EXPOSURE, &exposure);
	sensor.hblank = sensor_add_standard(controls, V4L2_CID_HBLANK, &mode->hblank);
	sensor.vblank = sensor_add_standard(controls, V4L2_CID_VBLANK, &mode->vblank);
	sensor.pixel_rate = v4l2_ctrl_new_std(controls, NULL, V4L2_CID_PIXEL_RATE, mode->pixel_rate,
					      mode->pixel_rate, 1, mode->pixel_rate);
	v4l2_ctrl_new_std_menu(controls, NULL, V4L2_CID_CAMERA_ORIENTATION,
			       V4L2_CAMERA_ORIENTATION_EXTERNAL, 0, V4L2_CAMERA_ORIENTATION_BACK);

	for (unsigned int i = 0; i < model->num_patterns; i++)
		sensor.patterns[i] = model->patterns[i];
	v4l2_ctrl_new_std_menu_items(controls, &sensor_control_ops, V4L2_CID_TEST_PATTERN,
				     model->num_patterns - 1, 0, 0, sensor.patterns);

	for (unsigned int i = 0; i < model->num_controls; i++)
		sensor_add_described(&model->controls[i]);

	if (controls->error)
		return controls->error;

	sensor.hflip = v4l2_ctrl_find(controls, V4L2_CID_HFLIP);
	sensor.vflip = v4l2_ctrl_find(controls, V4L2_CID_VFLIP);

	/* Set-up passes over what is read-only, and the board needs the line's length too. */
	v4l2_ctrl_handler_setup(controls);
	if (mode->hblank.min == mode->hblank.max)
		sensor.hblank->flags |= V4L2_CTRL_FLAG_READ_ONLY;

	return 0;
}

static int sensor_probe(struct platform_device *pdev)
{
	static const struct v4l2_subdev_video_ops video_ops = { .s_stream = v4l2_subdev_s_stream_helper };
	static const struct v4l2_subdev_pad_ops pad_ops = {
		.enum_mbus_code = sensor_enum_code,
		.enum_frame_size = sensor_enum_size,
		.get_fmt = v4l2_subdev_get_fmt,
		.set_fmt = sensor_set_format,
		.get_selection = sensor_get_selection,
		.get_mbus_config = sensor_get_bus,
		.enable_streams = sensor_enable,
		.disable_streams = sensor_disable,
	};
	static const struct v4l2_subdev_ops ops = { .video = &video_ops, .pad = &pad_ops };
	static const struct v4l2_subdev_internal_ops internal_ops = { .init_state = sensor_init_state };
	struct v4l2_subdev *sd = &sensor.sd;
	int ret;

	sensor_read_model();
	sensor.mode = sensor.model.modes;
	sensor.pad.flags = MEDIA_PAD_FL_SOURCE;

	ret = sensor_add_controls();
	if (ret)
		return ret;

	/* Named as if on I2C, which is how libcamera tells the model. */
	v4l2_subdev_init(sd, &ops);
	snprintf(sd->name, sizeof(sd->name), "%s 1-001a", sensor.model.name);
	sd->dev = &pdev->dev;
	sd->flags = V4L2_SUBDEV_FL_HAS_DEVNODE;
	sd->internal_ops = &internal_ops;
	sd->ctrl_handler = &sensor.controls;
	sd->state_lock = sensor.controls.lock;
	sd->entity.function = MEDIA_ENT_F_CAM_SENSOR;

	ret = media_entity_pads_init(&sd->entity, 1, &sensor.pad) ?: v4l2_subdev_init_finalize(sd);
	if (ret)
		return ret;

	/* The first waits for the lens that the device tree names. */
	return sensor.model.has_lens ? v4l2_async_register_subdev_sensor(sd)
				     : v4l2_async_register_subdev(sd);
}

struct platform_driver board_sensor_driver = {
	.probe = sensor_probe,
	.driver = {
		.name = "acamera-sensor",
		.of_match_table = (const struct of_device_id[]){ { .compatible = "acamera,sensor" }, {} },
		.suppress_bind_attrs = true,
	},
};

static int lens_probe(struct platform_device *pdev)
{
	static const struct v4l2_subdev_ops ops = {};
	static struct v4l2_ctrl_handler controls;
	static struct v4l2_subdev sd;

	sensor_read_model();
	if (!sensor.model.has_lens)
		return -ENODEV;

	v4l2_ctrl_handler_init(&controls, 1);
	sensor_add_standard(&controls, V4L2_CID_FOCUS_ABSOLUTE, &sensor.model.focus);

	v4l2_subdev_init(&sd, &ops);
	strscpy(sd.name, "dw9714 1-000c");
	sd.dev = &pdev->dev;
	sd.flags = V4L2_SUBDEV_FL_HAS_DEVNODE;
	sd.ctrl_handler = &controls;
	sd.entity.function = MEDIA_ENT_F_LENS;

	return controls.error ?: v4l2_ctrl_handler_setup(&controls) ?:
	       media_entity_pads_init(&sd.entity, 0, NULL) ?: v4l2_async_register_subdev(&sd);
}

struct platform_driver board_lens_driver = {
	.probe = lens_probe,
	.driver = {
		.name = "acamera-lens",
		.of_match_table = (const struct of_device_id[]){ { .compatible = "acamera,lens" }, {} },
		.suppress_bind_attrs = true,
	},
};
