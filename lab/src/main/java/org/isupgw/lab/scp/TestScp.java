package org.isupgw.lab.scp;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.dialogue.Answer;
import org.isupgw.inap.dialogue.ApplicationContext;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Management;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.inap.tcap.Problem;
import org.isupgw.inap.tcap.Tcap;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;
import org.jspecify.annotations.Nullable;

/**
 * A scriptable SCP without sockets: it takes and gives MSUs, on a scheduler. {@link LinkedScp} puts
 * it on a link. Unless it {@link #runs} a script it answers nothing by itself, and all that it
 * hears waits to be expected, in order. It speaks in the dialogue of what was last expected.
 */
public final class TestScp {
  /** The subsystem number of the gateway, and by default of the SCP. */
  public static final int SSN = 241;

  static final int NATIONAL = 2;

  private record Heard(ScpDialogue dialogue, Object what) {}

  private final Sccp.Local own;
  private final Peer gateway;
  private final Scheduler scheduler;
  private final Consumer<Msu> out;
  private final Runnable settle;
  private final Duration patience;
  private final Tcap tcap;
  private final Inbox<Heard> inbox = new Inbox<>();
  private final Set<ScpDialogue> open = new LinkedHashSet<>();
  private @Nullable Script script;
  private @Nullable ScpDialogue current;
  private boolean dialoguePortion = true;
  private boolean inTask;

  /**
   * An SCP on a fake clock.
   *
   * @param out takes each MSU for the gateway, in a task of its own
   * @param settle runs the tasks that are due: before each expectation, and after each action
   */
  public TestScp(Spc own, Spc gateway, Scheduler scheduler, Consumer<Msu> out, Runnable settle) {
    this(new Sccp.Local(new PointCode(own.value()), SSN, null), gateway, scheduler, out, settle);
  }

  /** The same with another subsystem number, or a global title. */
  public TestScp(
      Sccp.Local own, Spc gateway, Scheduler scheduler, Consumer<Msu> out, Runnable settle) {
    this(own, gateway, scheduler, out, settle, Duration.ZERO);
  }

  TestScp(
      Sccp.Local own,
      Spc gateway,
      Scheduler scheduler,
      Consumer<Msu> out,
      Runnable settle,
      Duration patience) {
    this.own = own;
    this.gateway = Peer.of(new PointCode(gateway.value()), SSN);
    this.scheduler = scheduler;
    this.out = out;
    this.settle = settle;
    this.patience = patience;
    // Seeded, so that a run on a fake clock can be repeated octet for octet.
    tcap =
        new Tcap(
            own,
            new Tasks(),
            new Random(own.pointCode().value()),
            this::send,
            Tcap.MOST_DIALOGUES,
            offered -> open.add(new ScpDialogue(this, offered)));
  }

  /**
   * Takes an MSU from the gateway, to be read in a task of its own. It returns true, as MTP does.
   */
  public boolean take(Msu msu) {
    Frame frame =
        new Frame(
            new PointCode(msu.opc().value()),
            new PointCode(msu.dpc().value()),
            msu.sls(),
            Octets.copyOf(msu.data()));
    schedule(Duration.ZERO, () -> tcap.sccp().receive(frame));
    return true;
  }

  /**
   * From now on the script hears the operations, and nothing waits to be expected. Null undoes it.
   */
  public synchronized TestScp runs(@Nullable Script logic) {
    script = logic;
    return this;
  }

  /** Whether the dialogues that the SCP begins have a dialogue portion, as they do at first. */
  public synchronized TestScp usesDialoguePortion(boolean used) {
    dialoguePortion = used;
    return this;
  }

  /** Begins a dialogue with these operations, in the application context of the first. */
  public ScpDialogue begins(Operation... operations) {
    return opens(ApplicationContext.begunWith(operations[0]).oid()).continues(operations);
  }

  /** A dialogue of the SCP's own, whose BEGIN is what is first sent in it. */
  public synchronized ScpDialogue opens(Oid context) {
    ScpDialogue dialogue =
        new ScpDialogue(this, tcap.open(gateway, dialoguePortion ? context : null));
    open.add(dialogue);
    current = dialogue;
    return dialogue;
  }

  /** The dialogue that was last begun here, or in which something was last expected. */
  public synchronized ScpDialogue dialogue() {
    if (current == null) {
      throw new UnmetExpectation("the SCP has had no dialogue yet");
    }
    return current;
  }

  /** As {@link ScpDialogue#continues}. */
  public TestScp continues(Operation... operations) {
    dialogue().continues(operations);
    return this;
  }

  /** As {@link ScpDialogue#ends}. */
  public TestScp ends(Operation... operations) {
    dialogue().ends(operations);
    return this;
  }

  /** As {@link ScpDialogue#aborts}. */
  public TestScp aborts() {
    dialogue().aborts();
    return this;
  }

  /** Drops every dialogue without a word, and all that has not been expected. */
  public void forgetsAll() {
    act(() -> List.copyOf(open).forEach(ScpDialogue::forgets));
    drain();
  }

  /** Tells the gateway that the subsystem is allowed (SSA) or prohibited (SSP). Tests get SSA. */
  public void announces(boolean allowed) {
    Management status =
        new Management(
            allowed ? Management.Type.SSA : Management.Type.SSP, own.pointCode(), own.ssn());
    sendsSccp(status.between(own.pointCode(), gateway.pointCode()).encode());
  }

  /** Sends octets, from SCCP's message type on, as they are. */
  public void sendsSccp(Octets octets) {
    act(() -> send(new Frame(own.pointCode(), gateway.pointCode(), 0, octets)));
  }

  /** The next thing heard, which must be an operation of this kind. */
  public <T extends Operation> T expects(Class<T> kind) {
    return kind.cast(next(kind.getSimpleName(), kind::isInstance));
  }

  /** The next thing heard, which must be the report of this detection point. */
  public EventReportBCSM expectsReport(DetectionPoint point) {
    return (EventReportBCSM)
        next(
            "a report of " + point,
            what -> what instanceof EventReportBCSM report && report.point() == point);
  }

  /** The next thing heard, which must be a result. */
  public Answer.Succeeded expectsResult() {
    return (Answer.Succeeded) next("a result", Answer.Succeeded.class::isInstance);
  }

  /** The next thing heard, which must be this error. */
  public TestScp expectsError(InapError error) {
    next(
        "the error " + error,
        what ->
            error.equals(what)
                || (what instanceof Answer.Failed failed && failed.error() == error));
    return this;
  }

  /** The next thing heard, which must be this reject. Those of a message come first. */
  public TestScp expectsReject(Problem problem) {
    next("the reject " + problem, problem::equals);
    return this;
  }

  /** The next thing heard, which must be an END. What the END holds comes before it. */
  public TestScp expectsEnd() {
    next("an END", ScpDialogue.Closing.END::equals);
    return this;
  }

  /** The next thing heard, which must be an abort of any kind. */
  public TestScp expectsAbort() {
    next("an abort", ScpDialogue.Closing.ABORT::equals);
    return this;
  }

  public void expectsNothing() {
    List<String> heard = drain();
    if (!heard.isEmpty()) {
      throw new UnmetExpectation("the SCP expected nothing, but got " + heard);
    }
  }

  /** Takes all that waits to be expected, and returns it in words. */
  public List<String> drain() {
    settle.run();
    return Stream.generate(() -> inbox.poll(Duration.ZERO))
        .takeWhile(Optional::isPresent)
        .map(heard -> heard.orElseThrow().what().toString())
        .toList();
  }

  /** How many dialogues are open at this end. */
  public synchronized int dialogues() {
    return tcap.dialogues();
  }

  private Object next(String expected, Predicate<Object> fits) {
    settle.run();
    String expectation = "the SCP expected " + expected;
    Heard next = inbox.take(expectation, patience);
    if (!fits.test(next.what())) {
      throw new UnmetExpectation(expectation + ", but got " + next.what());
    }
    synchronized (this) {
      current = next.dialogue();
    }
    return next.what();
  }

  void heard(ScpDialogue dialogue, Object what) {
    if (script == null) {
      inbox.add(new Heard(dialogue, what));
    } else if (what instanceof Operation operation) {
      script.heard(dialogue, operation);
    } else if (what instanceof Answer answer) {
      script.answered(dialogue, answer);
    }
  }

  void review(ScpDialogue dialogue) {
    if (!dialogue.isOpen()) {
      open.remove(dialogue);
    }
  }

  /** Within a task the clock is running already, and must not be entered again. */
  void act(Runnable action) {
    if (!exclusively(action)) {
      settle.run();
    }
  }

  Scheduler.Timeout schedule(Duration delay, Runnable task) {
    return new Tasks().schedule(delay, task);
  }

  /** Returns whether this is inside other work of the SCP. */
  private synchronized boolean exclusively(Runnable work) {
    boolean nested = inTask;
    inTask = true;
    try {
      work.run();
    } finally {
      inTask = nested;
    }
    return nested;
  }

  private boolean send(Frame frame) {
    Msu msu =
        new Msu(
            new Spc(frame.opc().value()),
            new Spc(frame.dpc().value()),
            Frame.SERVICE_INDICATOR,
            NATIONAL,
            frame.sls(),
            frame.data().toByteArray());
    scheduler.schedule(Duration.ZERO, () -> out.accept(msu));
    return true;
  }

  /** On a link, tasks run on another thread than the test, and may be cancelled as they start. */
  private final class Tasks implements Scheduler {
    @Override
    public Timeout schedule(Duration delay, Runnable task) {
      AtomicBoolean cancelled = new AtomicBoolean();
      Timeout timer =
          scheduler.schedule(
              delay,
              () ->
                  exclusively(
                      () -> {
                        if (!cancelled.get()) {
                          task.run();
                        }
                      }));
      return () -> {
        cancelled.set(true);
        timer.cancel();
      };
    }

    @Override
    public long nanos() {
      return scheduler.nanos();
    }
  }
}
