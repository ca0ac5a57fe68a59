#include "ui/inspector/inspector.h"

#include "core/traffic/explain_record.h"
#include "ui/inspector/byte_boxes.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QEvent>
#include <QFrame>
#include <QHeaderView>
#include <QLabel>
#include <QPoint>
#include <QResizeEvent>
#include <QScrollArea>
#include <QShowEvent>
#include <QSizePolicy>
#include <QTreeWidget>
#include <QTreeWidgetItem>
#include <QVBoxLayout>
#include <string>
#include <vector>

namespace rtulab::ui {
namespace {

enum Column { Label, FieldValue, Meaning };
constexpr int kOffsetRole = Qt::UserRole;
constexpr int kSizeRole = Qt::UserRole + 1;

std::size_t offsetOf(const QTreeWidgetItem* item) {
    return item->data(Label, kOffsetRole).toULongLong();
}

std::size_t sizeOf(const QTreeWidgetItem* item) {
    return item->data(Label, kSizeRole).toULongLong();
}

QTreeWidgetItem* childHolding(const QTreeWidgetItem* parent, std::size_t offset) {
    for (int index = 0; index < parent->childCount(); ++index)
        if (QTreeWidgetItem* child = parent->child(index); offset - offsetOf(child) < sizeOf(child))
            return child;
    return nullptr;
}

} // namespace

Inspector::Inspector(Size size)
    : size_(size), boxes_(new ByteBoxes), boxArea_(new QScrollArea), verdict_(new MessageLine),
      tree_(named(new QTreeWidget, tr("Fields of the frame"))), meaning_(wrappingLabel()) {
    boxArea_->setWidget(boxes_);
    boxArea_->setWidgetResizable(true);
    boxArea_->setFrameShape(QFrame::NoFrame);
    boxArea_->setFocusPolicy(Qt::NoFocus);
    tree_->setHeaderLabels({tr("Field"), tr("Value"), tr("Meaning")});
    tree_->setUniformRowHeights(true);
    tree_->setIndentation(14);
    tree_->setMinimumHeight(48);
    tree_->setHeaderHidden(size == Size::Compact);
    tree_->setColumnHidden(Meaning, size == Size::Compact);
    tree_->setFrameShape(QFrame::NoFrame);
    tree_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    meaning_->setContentsMargins(8, 0, 8, 4);
    QVBoxLayout* layout = column({boxArea_, verdict_, tree_, meaning_});
    layout->setSpacing(4);
    layout->setStretchFactor(tree_, 1);
    setLayout(layout);

    connect(boxes_, &ByteBoxes::picked, this, &Inspector::selectByte);
    connect(tree_, &QTreeWidget::currentItemChanged, this, &Inspector::handleSelection);
}

void Inspector::setRecord(const std::optional<Record>& record) {
    if (record == record_)
        return;
    record_ = record;
    outdated_ = true;
    if (isVisible())
        rebuild();
}

void Inspector::setFieldsShown(bool shown) {
    tree_->setVisible(shown);
    setSizePolicy(QSizePolicy::Preferred, shown ? QSizePolicy::Preferred : QSizePolicy::Maximum);
    handleSelection(tree_->currentItem());
}

void Inspector::showEvent(QShowEvent* /*event*/) {
    if (outdated_)
        rebuild();
}

void Inspector::resizeEvent(QResizeEvent* /*event*/) {
    fitBoxes();
}

void Inspector::changeEvent(QEvent* event) {
    if (event->type() != QEvent::PaletteChange)
        return;
    const auto [offset, size] = boxes_->highlighted();
    rebuild();
    if (size > 0)
        selectByte(offset);
}

void Inspector::fitBoxes() {
    // Every byte is in view, unless that would leave the fields less than a quarter of the room.

    boxArea_->setFixedHeight(std::min(boxes_->heightForWidth(width()), std::max(height() * 3 / 4, 40)));
    boxArea_->setHidden(size_ == Size::Classroom || !record_ || record_->bytes.empty());
}

void Inspector::rebuild() {
    outdated_ = false;
    tree_->clear();
    meaning_->hide();
    const Record shown = record_.value_or(Record{});
    boxes_->setBytes(shown.bytes, byteRoles(shown));
    fitBoxes();
    addItems(tree_->invisibleRootItem(), explainRecord(shown));
    tree_->expandAll();

    std::vector<std::string> sentences = adviceFor(shown);
    if (!record_)
        return verdict_->say(Tone::Plain, emptyText_);
    if (shown.kind == RecordKind::Damaged)
        sentences.insert(sentences.begin(), phrase("Invalid frame; the fields below are a best guess."));
    else if (size_ == Size::Classroom && shown.isIntact())
        sentences.insert(sentences.begin(), phrase("A receiver accepts this frame. {}.", summariseRecord(shown)));
    verdict_->say(!shown.isError()   ? Tone::Good
                  : shown.isIntact() ? Tone::Warning
                                     : Tone::Bad,
                  qs(joined(sentences, " ")));
}

void Inspector::addItems(QTreeWidgetItem* parent, const Fields& fields) {
    for (const Field& field : fields) {
        auto* item = new QTreeWidgetItem(parent, {qs(field.label), qs(field.value), qs(field.meaning)});
        item->setForeground(Label, roleColour(field.role));
        item->setData(Label, kOffsetRole, qulonglong{field.offset});
        item->setData(Label, kSizeRole, qulonglong{field.size});
        for (const Column section : {Label, FieldValue, Meaning})
            item->setToolTip(section, plainTip(qs(field.value + "\n" + field.meaning)));
        addItems(item, field.children);
    }
}

void Inspector::selectByte(std::size_t offset) {
    if (outdated_)
        rebuild();
    QTreeWidgetItem* field = childHolding(tree_->invisibleRootItem(), offset);
    QTreeWidgetItem* part = field != nullptr ? childHolding(field, offset) : nullptr;
    tree_->setCurrentItem(part != nullptr && sizeOf(part) < sizeOf(field) ? part : field);
}

void Inspector::handleSelection(const QTreeWidgetItem* item) {
    if (item == nullptr)
        return;
    boxes_->highlight(offsetOf(item), sizeOf(item));
    const QPoint box = boxes_->boxOf(offsetOf(item)).center();
    boxArea_->ensureVisible(box.x(), box.y(), 0, 12);
    meaning_->setText(tree_->isHidden()
                          ? tr("%1: %2. %3").arg(item->text(Label), item->text(FieldValue), item->text(Meaning))
                          : item->text(Meaning));
    meaning_->setVisible(size_ == Size::Compact || tree_->isHidden());
    emit fieldSelected(offsetOf(item), sizeOf(item));
}

} // namespace rtulab::ui
