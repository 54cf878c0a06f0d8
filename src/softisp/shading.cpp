/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The shading mesh, blended and spread across the frame's width
 */

#include "softisp/shading.h"

#include "softisp/stage.h"

namespace acamera::softisp {

namespace {

struct Cell {
	int first;
	int second;
	float fraction;
};

int usableNodes(int nodes)
{
	return std::clamp<int>(nodes, 1, c55::kMeshSide);
}

/* The outer nodes sit on the first and last pixel. */
Cell locate(int pixel, int pixels, int nodes)
{
	const int last = usableNodes(nodes) - 1;
	const float position = static_cast<float>(pixel * last) / (pixels - 1);
	const int first = static_cast<int>(position);

	return { first, std::min(first + 1, last), position - first };
}

} /* namespace */

void ShadingMap::update(const c55::MeshTables &mesh, const c55::MeshSelection &selection, Size size, BayerOrder order)
{
	if (size == size_ && order == order_ && selection == selection_ && mesh == mesh_)
		return;

	mesh_ = mesh;
	selection_ = selection;
	size_ = size;
	order_ = order;

	const int nodeRows = usableNodes(mesh.rows);
	lines_.assign(lineStart(nodeRows, 0, 0), 0.0f);

	for (int nodeRow = 0; nodeRow < nodeRows; nodeRow++) {
		for (int site = 0; site < 4; site++)
			spread(nodeRow, site % 2, site / 2);
	}
}

ShadingMap::Gains ShadingMap::gains(int parity, int y) const
{
	const Cell cell = locate(y, size_.height, mesh_.rows);

	return { &lines_[lineStart(cell.first, parity, y)], &lines_[lineStart(cell.second, parity, y)], cell.fraction };
}

float ShadingMap::nodeGain(unsigned int colour, unsigned int node) const
{
	const auto &lights = mesh_.pages[std::min<unsigned int>(mesh_.pageOfColour[colour], 2)];
	const c55::MeshBank bank = selection_.banks[colour];
	const double first = lights[bank == c55::MeshBank::Lights1And2 ? 1 : 0][node];
	const double second = lights[bank == c55::MeshBank::Lights0And1 ? 1 : 2][node];

	const double coefficient = first + (second - first) * selection_.blend[colour] / 256;
	const double gain = c55::MeshTables::gain(mesh_.scale % 8, coefficient);

	return std::max(1 + (gain - 1) * selection_.strength.value(), 0.0);
}

void ShadingMap::spread(int nodeRow, int parity, int y)
{
	const unsigned int colour = (bayerChannel(order_, parity, y) + 1) / 2;

	std::array<float, c55::kMeshSide> nodes{};
	for (unsigned int i = 0; i < nodes.size(); i++)
		nodes[i] = nodeGain(colour, nodeRow * c55::kMeshSide + i);

	float *line = &lines_[lineStart(nodeRow, parity, y)];
	for (unsigned int x = parity; x < size_.width; x += 2) {
		const Cell cell = locate(x, size_.width, mesh_.columns);
		line[x / 2] = nodes[cell.first] + (nodes[cell.second] - nodes[cell.first]) * cell.fraction;
	}
}

std::size_t ShadingMap::lineStart(int nodeRow, int parity, int y) const
{
	const std::size_t length = columnsBefore(size_.width) + kMaxLanes;

	return (nodeRow * 4 + (y & 1) * 2 + parity) * length;
}

} /* namespace acamera::softisp */
