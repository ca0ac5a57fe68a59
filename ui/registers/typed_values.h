#pragma once

#include "core/runtime/live_value.h"

#include <QString>
#include <QWidget>
#include <functional>
#include <string>
#include <vector>

namespace rtulab::ui {

/// Values as the user gave them, each in its point's shown unit.
using TypedValues = std::vector<std::pair<Point, std::string>>;

constexpr std::size_t kMaxValuesWritten = 2000;

/// Lists the values beside the present ones, and goes on only if the user agrees. Cancel is the default.
void confirmValues(QWidget* parent, const QString& question, const QString& action, const TypedValues& values,
                   const std::function<LiveValue(const Point&)>& present, const std::function<void()>& confirmed);

} // namespace rtulab::ui
