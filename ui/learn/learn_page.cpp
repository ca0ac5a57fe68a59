#include "ui/learn/learn_page.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/framing/rtu.h"
#include "core/learn/sample_reply.h"
#include "ui/inspector/inspector.h"
#include "ui/learn/byte_tiles.h"
#include "ui/learn/crc_mismatch_panel.h"
#include "ui/learn/crc_stepper.h"
#include "ui/learn/frame_builder.h"
#include "ui/learn/paste_panel.h"
#include "ui/learn/waveform_canvas.h"
#include "ui/learn/waveform_panel.h"
#include "ui/master/master_link.h"
#include "ui/session/bus_session.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/tool_row.h"

#include <QComboBox>
#include <QFont>
#include <QHBoxLayout>
#include <QListWidget>
#include <QMenu>
#include <QScreen>
#include <QSignalBlocker>
#include <QSizePolicy>
#include <QSplitter>
#include <QString>
#include <QTabWidget>
#include <QToolButton>
#include <QVBoxLayout>

namespace rtulab::ui {
namespace {

constexpr double kMinZoom = 0.75;
constexpr double kMaxZoom = 3;

QString frameTitle(const Record& record) {
    const QString side = record.side == Side::Request ? LearnPage::tr("Request") : LearnPage::tr("Reply");
    return (record.isIntact() ? side : LearnPage::tr("Damaged")).leftJustified(8) + qs(toHex(record.bytes));
}

} // namespace

LearnPage::LearnPage(Context context)
    : context_(std::move(context)), lessons_(comboBox(tr("Lesson"), {tr("None")})), lessonText_(new MessageLine),
      builder_(new FrameBuilder), list_(named(new QListWidget, tr("Frames"))), tiles_(new ByteTiles),
      inspector_(new Inspector(Inspector::Size::Classroom)), tabs_(named(new QTabWidget, tr("Views of the frame"))),
      waveform_(new WaveformPanel), stepper_(new CrcStepper), mismatch_(new CrcMismatchPanel), paste_(new PastePanel) {
    tabs_->addTab(waveform_, tr("Waveform"));
    tabs_->addTab(stepper_, tr("CRC step by step"));
    tabs_->addTab(mismatch_, tr("Why doesn't my CRC match?"));
    tabs_->addTab(paste_, tr("Paste anything"));
    tabs_->setDocumentMode(true);
    lessonText_->setMinimumHeight(0);
    QSplitter* splitter = splitter_ = new QSplitter(Qt::Vertical);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(inspector_);
    splitter->addWidget(tabs_);
    splitter->setSizes({150, 260});
    QVBoxLayout* frame = stack({tiles_, splitter});
    frame->setStretchFactor(splitter, 1);
    QHBoxLayout* body = row({side_ = makeSide(), frame});
    body->setStretchFactor(frame, 1);
    QVBoxLayout* layout = stack({makeLessonRow(), lessonText_, body});
    layout->setStretchFactor(body, 1);
    setContent(layout);
    setStartFocus(this, tiles_);
    offerCommands();

    connect(tiles_, &ByteTiles::edited, this,
            [this](const Bytes& bytes) { replaceCurrent(bytes, frames_[current_].side, frames_[current_].encoding); });
    connect(tiles_, &ByteTiles::picked, inspector_, &Inspector::selectByte);
    connect(builder_, &FrameBuilder::busesWanted, this, &LearnPage::listBuses);
    connect(builder_, &FrameBuilder::built, this,
            [this](const Bytes& bytes, Side side) { replaceCurrent(bytes, side, Encoding::Rtu); });
    connect(builder_, &FrameBuilder::kindChosen, this, &LearnPage::switchKind);
    connect(builder_, &FrameBuilder::sendRequested, this, &LearnPage::askSandbox);
    connect(inspector_, &Inspector::fieldSelected, this, [this](std::size_t offset, std::size_t size) {
        builder_->setFlipOffset(offset + size - 1);
        tiles_->highlight(offset, size);
        waveform_->canvas().highlight(current_ - exchangeStart(), offset, size);
    });
    connect(&waveform_->canvas(), &WaveformCanvas::picked, this, [this](std::size_t frame, std::size_t offset) {
        select(exchangeStart() + frame);
        inspector_->selectByte(offset);
    });
    connect(paste_, &PastePanel::framesFound, this, [this](const Records& frames) {
        lessons_->setCurrentIndex(0);
        setFrames(frames, 0);
    });
    lessons_->setCurrentIndex(1);
}

void LearnPage::offerCommands() {
    offer(this, Command::Paste, [this] {
        tabs_->setCurrentWidget(paste_);
        paste_->pasteClipboard();
    });
    offerIf(
        this, Command::ZoomIn, [this] { setZoom(zoom_ + 0.25); }, [this] { return zoom_ < kMaxZoom; });
    offerIf(
        this, Command::ZoomOut, [this] { setZoom(zoom_ - 0.25); }, [this] { return zoom_ > kMinZoom; });
    offer(this, Command::ZoomReset, [this] { setZoom(1); });
    addActions(waveform_->actions());
}

void LearnPage::setZoom(double zoom) {
    zoom_ = zoom;
    QFont scaled;
    scaled.setPointSizeF(scaled.pointSizeF() * zoom);
    setFont(scaled);
    // Large text needs the room of the form and of the table of fields.
    builderToggle_->setChecked(zoom <= 1);
    inspector_->setFieldsShown(zoom <= 1);
    splitter_->setSizes({zoom <= 1 ? 150 : 1, 260});
}

void LearnPage::setPresenting(bool presenting) {
    setZoom(!presenting ? 1 : std::max(zoom_, screen()->size().height() >= 1000 ? 2 : 1.5));
}

QWidget* LearnPage::makeLessonRow() {
    for (const Lesson& lesson : lessons())
        lessons_->addItem(QString("%1. %2").arg(lessons_->count()).arg(qs(translated(lesson.title))));

    connect(lessons_, &QComboBox::currentIndexChanged, this, [this](int index) {
        index > 0 ? startLesson(lessons()[static_cast<std::size_t>(index - 1)]) : lessonText_->dismiss();
    });
    QToolButton* back = toolButton(Icon::Back, tr("Back"));
    QToolButton* next = toolButton(Icon::Next, tr("Next"));
    QToolButton* present = toolButton(Icon::Present, tr("Present"));
    present->setToolTip(tr("Fills the screen with this view (%1)").arg(keysOf(Command::Present)));
    connect(back, &QToolButton::clicked, this, [this] { lessons_->setCurrentIndex(lessons_->currentIndex() - 1); });
    connect(next, &QToolButton::clicked, this, [this] { lessons_->setCurrentIndex(lessons_->currentIndex() + 1); });
    connect(present, &QToolButton::clicked, this, [this] { context_.navigator.run(Command::Present); });
    connect(lessons_, &QComboBox::currentIndexChanged, this, [this, back, next](int index) {
        back->setEnabled(index > 1);
        next->setEnabled(index + 1 < lessons_->count());
    });
    const auto zooming = [this](Command command) {
        return iconButton(infoOf(command).icon, tr("%1 (%2)").arg(infoOf(command).text(), keysOf(command)),
                          [this, command] { findCommand(this, command)->run(); });
    };
    builderToggle_ = toolButton(Icon::Edit, tr("Build and send"));
    builderToggle_->setCheckable(true);
    builderToggle_->setChecked(true);
    connect(builderToggle_, &QToolButton::toggled, side_, &QWidget::setVisible);
    return new ToolRow({back, lessons_, next, Stretch{}, builderToggle_, zooming(Command::ZoomOut),
                        zooming(Command::ZoomIn), present});
}

QWidget* LearnPage::makeSide() {
    list_->setFont(fixedFont());
    list_->setUniformItemSizes(true);
    list_->setMinimumHeight(44);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(list_, &QListWidget::currentRowChanged, this, [this](int index) {
        if (index >= 0)
            select(static_cast<std::size_t>(index));
    });
    QWidget* side = widgetOf(padded(column({builder_, heading(tr("Frames")), list_})));
    side->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Preferred);
    return side;
}

void LearnPage::startLesson(const Lesson& lesson) {
    lessonText_->say(Tone::Plain, qs(translated(lesson.text)));
    const Record request = recordOfFrame(*parseHexBytes(lesson.request), Side::Request);
    Record reply = recordOfFrame(*parseHexBytes(lesson.reply), Side::Reply);
    reply.request = request.message();
    setFrames({request, reply}, lesson.startsOnReply ? 1 : 0);
    tabs_->setCurrentWidget(lesson.view == LessonView::CrcSteps ? static_cast<QWidget*>(stepper_) : waveform_);
    inspector_->selectByte(lesson.focus);
}

void LearnPage::open(const Record& record) {
    lessons_->setCurrentIndex(0);
    Records frames;
    if (record.request)
        frames.push_back(recordOfFrame(rtuFrame(*record.request), Side::Request));
    if (!record.bytes.empty())
        frames.push_back(record);
    if (!frames.empty())
        setFrames(frames, frames.size() - 1);
}

void LearnPage::setFrames(Records frames, std::size_t current) {
    frames_ = std::move(frames);
    const QSignalBlocker quiet(list_);
    list_->clear();
    for (const Record& frame : frames_)
        list_->addItem(frameTitle(frame));
    select(current);
}

std::size_t LearnPage::exchangeStart() const {
    const bool answers =
        current_ > 0 && frames_[current_].side == Side::Reply && frames_[current_ - 1].side == Side::Request;
    return answers ? current_ - 1 : current_;
}

void LearnPage::select(std::size_t index) {
    current_ = index;
    const Record& record = frames_[index];
    const QSignalBlocker quiet(list_);
    list_->setCurrentRow(static_cast<int>(index));
    list_->currentItem()->setText(frameTitle(record));
    const std::size_t start = exchangeStart();
    Records exchange{frames_[start]};
    if (start + 1 < frames_.size() && frames_[start].side == Side::Request && frames_[start + 1].side == Side::Reply)
        exchange.push_back(frames_[start + 1]);
    waveform_->setFrames(std::move(exchange));
    builder_->setRecord(asRtu(record));
    tiles_->setRecord(record);
    inspector_->setRecord(record);
    stepper_->setRecord(asRtu(record));
    mismatch_->setRecord(asRtu(record));
    if (record.encoding != Encoding::Rtu)
        builder_->message()->say(Tone::Plain, tr("The builder and the CRC views show this message as an RTU frame."));
}

void LearnPage::replaceCurrent(const Bytes& frame, Side side, Encoding encoding) {
    Record record = recordOfFrame(frame, side, encoding);
    if (side == Side::Reply)
        record.request = frames_[current_].request;
    frames_[current_] = std::move(record);
    // The old reply does not answer the new request.
    if (side == Side::Request && current_ + 1 < frames_.size() && frames_[current_ + 1].request) {
        frames_.erase(frames_.begin() + static_cast<std::ptrdiff_t>(current_) + 1);
        const QSignalBlocker quiet(list_);
        delete list_->takeItem(static_cast<int>(current_) + 1);
    }
    select(current_);
}

void LearnPage::switchKind(PduForm::Kind kind) {
    const Record& first = frames_[exchangeStart()];
    const Message known = first.message().value_or(Message{SlaveId{1}, {3}});
    const auto function = static_cast<Byte>(known.function());
    const Message request{known.slave,
                          first.side == Side::Request && !known.isException()
                              ? known.pdu
                              : encodeForm(function, layoutOf(function, Side::Request), {}).value_or(Bytes{function})};
    if (kind == PduForm::Kind::Request && first.side == Side::Request)
        return select(exchangeStart());
    Records frames{recordOfFrame(rtuFrame(request), Side::Request)};
    if (kind != PduForm::Kind::Request) {
        const Bytes pdu = kind == PduForm::Kind::Reply
                              ? sampleReply(request)
                              : exceptionPdu(request.function(), ExceptionCode::IllegalAddress);
        frames.push_back(recordOfFrame(rtuFrame({request.slave, pdu}), Side::Reply));
        frames.back().request = request;
    }
    setFrames(frames, frames.size() - 1);
}

void LearnPage::askSandbox() {
    const Record sent = asRtu(frames_[current_]);
    if (const auto answer = sandbox_.answer(sent))
        return setFrames({sent, *answer}, 1);
    builder_->message()->say(Tone::Good, !sent.isIntact()
                                             ? tr("No reply, and rightly so: a slave ignores a damaged frame.")
                                             : tr("No reply, and rightly so: none is due to a broadcast, or from a "
                                                  "slave that was told to only listen."));
}

void LearnPage::listBuses(QMenu& menu, bool sendable) {
    for (const Bus& bus : context_.document.workspace().buses)
        if (bus.role == Role::Master && context_.sessions.find(bus.id)->isActive())
            menu.addAction(literal(bus.name + ", " + bus.connection.portName()), this,
                           [this, id = bus.id] {
                               if (BusSession* session = context_.sessions.find(id))
                                   sendOn(*session);
                           })
                ->setEnabled(sendable);
    if (menu.isEmpty())
        menu.addAction(tr("No master bus is connected"))->setEnabled(false);
}

void LearnPage::sendOn(BusSession& session) {
    const MasterLink master(context_, session);
    const Record sent = asRtu(frames_[current_]);
    const bool asBuilt = master.session().config().effectiveRules().encoding == Encoding::Rtu;
    const auto request = asBuilt           ? rawRequest(sent.bytes, true)
                         : sent.isIntact() ? Result<Request>(Request{*sent.message()})
                                           : fail(errors::kBrokenFrameNeedsRtu);
    if (!builder_->message()->accepts(request))
        return;
    builder_->message()->say(Tone::Plain,
                             tr("Waiting for the answer on %1…").arg(qs(printable(master.bus().definition().name))));
    master.send(*request, builder_->message(), [this, sent](const Outcome& outcome) {
        if (outcome.frame.empty() && outcome.status == Status::Timeout && !sent.isIntact())
            return builder_->message()->say(Tone::Good,
                                            tr("No reply, and rightly so: a slave ignores a damaged frame."));
        if (outcome.frame.empty())
            return outcome.ok() ? builder_->message()->say(Tone::Good, tr("Sent; no reply is due."))
                                : showOutcome(builder_->message(), outcome);
        setFrames({sent, recordOfAnswer(outcome)}, 1);
    });
}

} // namespace rtulab::ui
