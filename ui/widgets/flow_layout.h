#pragma once

#include <QLayout>
#include <QList>
#include <QRect>
#include <QSize>
#include <QWidget>

class QLayoutItem;

namespace rtulab::ui {

/// Lays its items out from left to right, and goes on below where the width runs out.
class FlowLayout final : public QLayout {
public:
    explicit FlowLayout(QWidget* parent) : QLayout(parent) {}
    ~FlowLayout() override { qDeleteAll(items_); }

    void addItem(QLayoutItem* item) override { items_ << item; }
    int count() const override { return static_cast<int>(items_.size()); }
    QLayoutItem* itemAt(int index) const override { return items_.value(index); }
    QLayoutItem* takeAt(int index) override { return index >= 0 && index < count() ? items_.takeAt(index) : nullptr; }
    Qt::Orientations expandingDirections() const override { return {}; }
    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override { return arrange({0, 0, width, 0}, false); }
    QSize minimumSize() const override;
    QSize sizeHint() const override { return minimumSize(); }
    void setGeometry(const QRect& area) override;

private:
    /// Gives the height that it takes.
    int arrange(const QRect& area, bool move) const;

    QList<QLayoutItem*> items_;
};

} // namespace rtulab::ui
