#pragma once

#include "core/registers/point.h"
#include "ui/widgets/form_dialog.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace rtulab::ui {

class AddressEdit;
class GeneratorEdit;

enum class PointUse { Polled, Served };

class PointDialog final : public FormDialog {
    Q_OBJECT
public:
    PointDialog(Point point, PointUse use, std::function<void(const Point&)> done, QWidget* parent);

protected:
    Result<> apply() override { return typedPoint().map(done_); }

private:
    Result<Point> typedPoint() const;

    Point original_;
    std::function<void(const Point&)> done_;
    QLineEdit* name_;
    QComboBox* table_;
    AddressEdit* address_;
    QComboBox* type_;
    QComboBox* order_;
    QLineEdit* scale_;
    QLineEdit* offset_;
    QLineEdit* unit_;
    QLineEdit* decimals_;
    QLineEdit* labels_;
    QLineEdit* low_;
    QLineEdit* high_;
    QCheckBox* writable_;
    GeneratorEdit* served_ = nullptr;
};

} // namespace rtulab::ui
