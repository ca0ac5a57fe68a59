#pragma once

#include "core/registers/point.h"

#include <QWidget>
#include <array>
#include <functional>
#include <string>
#include <vector>

class QComboBox;
class QLabel;
class QLineEdit;
class QPaintEvent;

namespace rtulab::ui {

/// What the emulator serves for a point: a constant or a generator, with a preview of its first values.
class GeneratorEdit final : public QWidget {
    Q_OBJECT
public:
    /// `point` gives the point as it is typed so far, with this text as its value.
    explicit GeneratorEdit(std::function<Result<Point>()> point);

    std::string text() const;
    void setText(const std::string& served);
    void preview();

signals:
    void submitted();

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void showParameters(const std::vector<std::string>& values);

    std::function<Result<Point>()> point_;
    QComboBox* kind_;
    std::array<std::pair<QLabel*, QLineEdit*>, 3> parameters_{};
    QWidget* plot_;
    QLabel* caption_;
    std::vector<double> samples_;
};

} // namespace rtulab::ui
