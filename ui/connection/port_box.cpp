#include "ui/connection/port_box.h"

#include "ui/widgets/controls.h"

#include <QAbstractItemView>
#include <QLineEdit>
#include <QSignalBlocker>
#include <QSizePolicy>

namespace rtulab::ui {

PortBox::PortBox(PortList extras, PortSource source) : extras_(std::move(extras)), source_(std::move(source)) {
    setAccessibleName(tr("Port"));
    setEditable(true);
    setInsertPolicy(NoInsert);
    setCompleter(nullptr);
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(14);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setMaximumWidth(fontMetrics().averageCharWidth() * 60);
    lineEdit()->setPlaceholderText(tr("Choose a port, or type its path"));
    connect(this, &QComboBox::currentIndexChanged, this, [this] { lineEdit()->setCursorPosition(0); });
    connect(&watch_, &QTimer::timeout, this, [this] {
        if (isVisible() && isEnabled() && !view()->isVisible())
            refresh();
    });
    watch_.start(1500);
    refresh();
}

std::string PortBox::port() const {
    const int listed = findText(currentText());
    if (listed >= 0)
        return itemData(listed).toString().toStdString();
    // An item's text that has been edited still has its description, before or after the port.
    const std::string last = currentText().section(" – ", -1).trimmed().toStdString();
    return std::holds_alternative<VirtualPort>(parseEndpoint(last))
               ? last
               : currentText().section(" – ", 0, 0).trimmed().toStdString();
}

void PortBox::setPort(const std::string& port) {
    // Only an adapter is offered unasked: a built-in port may be the console, or lead to anything.
    const int listed = !port.empty() ? findData(qs(port)) : !listed_.empty() && listed_[0].usb ? 0 : -1;
    setCurrentIndex(listed);
    setEditText(listed >= 0 ? itemText(listed) : qs(port));
    lineEdit()->setCursorPosition(0);
}

void PortBox::showPopup() {
    refresh();
    view()->setMinimumWidth(view()->sizeHintForColumn(0) + 24);
    QComboBox::showPopup();
}

void PortBox::refresh() {
    PortList ports = source_();
    ports.insert(ports.end(), extras_.begin(), extras_.end());
    if (ports == listed_)
        return;
    const std::string chosen = port();
    const QSignalBlocker quiet(this);
    listed_ = std::move(ports);
    clear();
    for (const PortInfo& info : listed_) {
        const bool isNew = std::holds_alternative<VirtualPort>(parseEndpoint(info.port));
        addItem(
            isNew ? qs(info.description + " – " + info.port)
                  : qs(info.port + " – " + printable(info.description) + (info.usb ? " (" + info.usb->id() + ")" : "")),
            qs(info.port));
        if (!info.stableName.empty())
            addItem(tr("%1 – Stable name of %2").arg(qs(printable(info.stableName)), qs(info.port)),
                    qs(info.stableName));
    }
    setPort(chosen);
}

} // namespace rtulab::ui
