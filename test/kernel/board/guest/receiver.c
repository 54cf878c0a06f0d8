// SPDX-License-Identifier: GPL-2.0
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A CSI-2 receiver that widens Bayer samples to the ISP's 20 bits. Linux has none.
 */

#include <linux/mod_devicetable.h>
#include <linux/property.h>

#include <media/v4l2-async.h>
#include <media/v4l2-mc.h>
#include <media/v4l2-subdev.h>

#include "board.h"

#define RECEIVER_SINK	0
#define RECEIVER_SOURCE	1

#define RECEIVER_MIN_WIDTH	640
#define RECEIVER_MIN_HEIGHT	480
#define RECEIVER_MAX_SIDE	8192

#define RECEIVER_ORDERS		4
#define RECEIVER_DEPTH(bits)							\
	MEDIA_BUS_FMT_SRGGB##bits##_1X##bits, MEDIA_BUS_FMT_SGRBG##bits##_1X##bits,	\
	MEDIA_BUS_FMT_SGBRG##bits##_1X##bits, MEDIA_BUS_FMT_SBGGR##bits##_1X##bits

static const u32 receiver_sink_codes[] = {
	RECEIVER_DEPTH(8), RECEIVER_DEPTH(10), RECEIVER_DEPTH(12), RECEIVER_DEPTH(14),
	RECEIVER_DEPTH(16),
};
static const u32 receiver_source_codes[RECEIVER_ORDERS] = { RECEIVER_DEPTH(20) };

struct receiver {
	struct v4l2_subdev sd;
	struct media_pad pads[2];
	struct v4l2_async_notifier notifier;
	struct v4l2_subdev *sensor;
};

static int receiver_find_code(u32 code)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(receiver_sink_codes); i++) {
		if (receiver_sink_codes[i] == code)
			return i;
	}

	return -EINVAL;
}

static int receiver_enum_code(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			      struct v4l2_subdev_mbus_code_enum *code)
{
	const bool sink = code->pad == RECEIVER_SINK;

	if (code->index >= (sink ? ARRAY_SIZE(receiver_sink_codes) : 1))
		return -EINVAL;

	code->code = sink ? receiver_sink_codes[code->index]
			  : v4l2_subdev_state_get_format(state, RECEIVER_SOURCE)->code;
	return 0;
}

static int receiver_enum_size(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			      struct v4l2_subdev_frame_size_enum *size)
{
	const struct v4l2_mbus_framefmt *source = v4l2_subdev_state_get_format(state, RECEIVER_SOURCE);
	const bool sink = size->pad == RECEIVER_SINK;

	if (size->index || (sink ? receiver_find_code(size->code) < 0 : size->code != source->code))
		return -EINVAL;

	size->min_width = sink ? RECEIVER_MIN_WIDTH : source->width;
	size->min_height = sink ? RECEIVER_MIN_HEIGHT : source->height;
	size->max_width = sink ? RECEIVER_MAX_SIDE : source->width;
	size->max_height = sink ? RECEIVER_MAX_SIDE : source->height;
	return 0;
}

static void receiver_store_format(struct v4l2_subdev_state *state, u32 code, u32 width, u32 height)
{
	struct v4l2_mbus_framefmt *sink = v4l2_subdev_state_get_format(state, RECEIVER_SINK);
	struct v4l2_mbus_framefmt *source = v4l2_subdev_state_get_format(state, RECEIVER_SOURCE);
	const int index = max(receiver_find_code(code), 0);

	*sink = (struct v4l2_mbus_framefmt){
		.code = receiver_sink_codes[index],
		.width = clamp(width, RECEIVER_MIN_WIDTH, RECEIVER_MAX_SIDE),
		.height = clamp(height, RECEIVER_MIN_HEIGHT, RECEIVER_MAX_SIDE),
		.field = V4L2_FIELD_NONE,
		.colorspace = V4L2_COLORSPACE_RAW,
		.xfer_func = V4L2_XFER_FUNC_NONE,
		.ycbcr_enc = V4L2_YCBCR_ENC_601,
		.quantization = V4L2_QUANTIZATION_LIM_RANGE,
	};

	*source = *sink;
	source->code = receiver_source_codes[index % RECEIVER_ORDERS];
}

static int receiver_set_format(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			       struct v4l2_subdev_format *format)
{
	if (format->pad == RECEIVER_SINK)
		receiver_store_format(state, format->format.code, format->format.width,
				      format->format.height);

	return v4l2_subdev_get_fmt(sd, state, format);
}

static int receiver_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state)
{
	receiver_store_format(state, MEDIA_BUS_FMT_SRGGB10_1X10, 1920, 1080);
	return 0;
}

static int receiver_enable(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			   u64 streams)
{
	return v4l2_subdev_enable_streams(container_of(sd, struct receiver, sd)->sensor, 0, streams);
}

static int receiver_disable(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			    u64 streams)
{
	return v4l2_subdev_disable_streams(container_of(sd, struct receiver, sd)->sensor, 0, streams);
}

static int receiver_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sensor,
			  struct v4l2_async_connection *connection)
{
	struct receiver *receiver = container_of(notifier, struct receiver, notifier);

	receiver->sensor = sensor;

	return v4l2_create_fwnode_links_to_pad(sensor, &receiver->pads[RECEIVER_SINK],
					       MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
}

static int receiver_await_sensor(struct receiver *receiver)
{
	static const struct v4l2_async_notifier_operations ops = { .bound = receiver_bound };
	struct fwnode_handle *endpoint __free(fwnode_handle) =
		fwnode_graph_get_endpoint_by_id(dev_fwnode(receiver->sd.dev), RECEIVER_SINK, 0, 0);

	v4l2_async_subdev_nf_init(&receiver->notifier, &receiver->sd);
	receiver->notifier.ops = &ops;

	return PTR_ERR_OR_ZERO(v4l2_async_nf_add_fwnode_remote(&receiver->notifier, endpoint,
							       struct v4l2_async_connection)) ?:
	       v4l2_async_nf_register(&receiver->notifier);
}

static int receiver_probe(struct platform_device *pdev)
{
	static const struct v4l2_subdev_pad_ops pad_ops = {
		.enum_mbus_code = receiver_enum_code,
		.enum_frame_size = receiver_enum_size,
		.get_fmt = v4l2_subdev_get_fmt,
		.set_fmt = receiver_set_format,
		.enable_streams = receiver_enable,
		.disable_streams = receiver_disable,
	};
	static const struct v4l2_subdev_ops ops = { .pad = &pad_ops };
	static const struct v4l2_subdev_internal_ops internal_ops = { .init_state = receiver_init_state };
	static const struct media_entity_operations entity_ops = {
		.link_validate = v4l2_subdev_link_validate,
		.get_fwnode_pad = v4l2_subdev_get_fwnode_pad_1_to_1,
	};
	static struct receiver receiver = {
		.pads[RECEIVER_SINK].flags = MEDIA_PAD_FL_SINK | MEDIA_PAD_FL_MUST_CONNECT,
		.pads[RECEIVER_SOURCE].flags = MEDIA_PAD_FL_SOURCE | MEDIA_PAD_FL_MUST_CONNECT,
	};
	struct v4l2_subdev *sd = &receiver.sd;

	v4l2_subdev_init(sd, &ops);
	strscpy(sd->name, "acamera-sim csi2");
	sd->dev = &pdev->dev;
	sd->flags = V4L2_SUBDEV_FL_HAS_DEVNODE;
	sd->internal_ops = &internal_ops;
	sd->entity.function = MEDIA_ENT_F_VID_IF_BRIDGE;
	sd->entity.ops = &entity_ops;

	return media_entity_pads_init(&sd->entity, ARRAY_SIZE(receiver.pads), receiver.pads) ?:
	       v4l2_subdev_init_finalize(sd) ?: receiver_await_sensor(&receiver) ?:
	       v4l2_async_register_subdev(sd);
}

struct platform_driver board_receiver_driver = {
	.probe = receiver_probe,
	.driver = {
		.name = "acamera-receiver",
		.of_match_table = (const struct of_device_id[]){ { .compatible = "acamera,receiver" }, {} },
		.suppress_bind_attrs = true,
	},
};
