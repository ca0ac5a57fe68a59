#pragma once

#include "core/protocol/field.h"
#include "core/traffic/record.h"

#include <QString>
#include <QWidget>
#include <optional>

class QEvent;
class QLabel;
class QResizeEvent;
class QScrollArea;
class QShowEvent;
class QTreeWidget;
class QTreeWidgetItem;

namespace rtulab::ui {

class ByteBoxes;
class MessageLine;

/// One frame: its bytes and its fields, linked both ways, and what is wrong with it.
class Inspector final : public QWidget {
    Q_OBJECT
public:
    /// In a classroom the bytes are shown elsewhere, and each field has its meaning beside it.
    enum class Size { Compact, Classroom };
    explicit Inspector(Size size);

    void setRecord(const std::optional<Record>& record);
    /// What it says while it has no frame.
    void setEmptyText(const QString& text) { emptyText_ = text; }
    /// Without them, one line tells of the selected field.
    void setFieldsShown(bool shown);
    /// Selects the smallest field that holds this byte.
    void selectByte(std::size_t offset);

signals:
    void fieldSelected(std::size_t offset, std::size_t size);

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void rebuild();
    void fitBoxes();
    void addItems(QTreeWidgetItem* parent, const Fields& fields);
    void handleSelection(const QTreeWidgetItem* item);

    Size size_;
    QString emptyText_;
    std::optional<Record> record_;
    bool outdated_ = true;
    ByteBoxes* boxes_;
    QScrollArea* boxArea_;
    MessageLine* verdict_;
    QTreeWidget* tree_;
    QLabel* meaning_;
};

} // namespace rtulab::ui
