#pragma once

#include "core/traffic/record.h"

#include <QWidget>
#include <optional>

class QLabel;
class QTabBar;

namespace rtulab::ui {

class Inspector;

/// A request and its answer, one at a time.
class ExchangeInspector final : public QWidget {
    Q_OBJECT

public:
    ExchangeInspector();

    /// `chosen` is false while it follows the latest traffic.
    void setExchange(const std::optional<Record>& request, const std::optional<Record>& answer, bool chosen);

signals:
    /// The user has begun to look into the frame.
    void used();

private:
    void showFrame();

    QLabel* title_;
    QTabBar* sides_;
    Inspector* frame_;
    std::optional<Record> request_;
    std::optional<Record> answer_;
};

} // namespace rtulab::ui
