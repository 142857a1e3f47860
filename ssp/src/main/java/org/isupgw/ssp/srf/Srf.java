package org.isupgw.ssp.srf;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.isupgw.config.InConfig;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.CollectedDigits;
import org.isupgw.inap.ops.DigitsResponse;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.SpecializedResourceReport;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * The specialized resource function of one ConnectToResource (ETR 164 9.5.1). It carries out
 * operations in the order of their arrival. Neither player nor owner is called from within {@code
 * play} or {@code collect}, and {@link Owner#done} follows both, even for a refused operation.
 */
public final class Srf {
  /** Operations that are held, with the one in progress. */
  static final int MOST_OPERATIONS = 16;

  /** What ends an endless tone or repetition, and a caller who keeps cancelling. */
  static final Duration LONGEST_OPERATION = Duration.ofMinutes(30);

  /** Gapped and filtered calls come in masses, and no SCF is there to end what they hear. */
  static final Duration LONGEST_REFUSAL = Duration.ofSeconds(40);

  /** The call that the resource serves. It may close the resource in any of these methods. */
  public interface Owner {
    /** A result, error or report has been queued on the conversation, which needs a flush. */
    void replied();

    /**
     * Nothing is left to play, and the player is silent.
     *
     * @param mayDisconnect the last operation succeeded and lets the resource disconnect
     */
    void done(boolean mayDisconnect);

    void display(String text);
  }

  /** Something to do, and how to end it when its time is up. */
  private record Job(
      @Nullable Invocation invocation, Duration limit, Runnable begin, Runnable cutOff) {}

  private final InConfig config;
  private final Scheduler scheduler;
  private final Owner owner;
  private final Playback playback;
  private final Timer timer;
  private final Deque<Job> jobs = new ArrayDeque<>();
  private @Nullable Collector collector;
  private boolean held;
  private boolean closed;

  public Srf(Player player, InConfig config, Scheduler scheduler, Owner owner) {
    this.config = config;
    this.scheduler = scheduler;
    this.owner = owner;
    playback = new Playback(player, this::display, scheduler);
    timer = new Timer(scheduler);
  }

  /** Keeps the first operation waiting, so that none of its times runs while nobody can hear. */
  public void hold() {
    held = true;
  }

  /** Ends that wait. */
  public void proceed() {
    if (held && !jobs.isEmpty()) {
      timer.start(Duration.ZERO, this::begin);
    }
    held = false;
  }

  public void play(Invocation invocation, PlayAnnouncement operation, Conversation conversation) {
    Optional<Programme> programme = Programme.of(operation.information(), config);
    if (programme.isEmpty()) {
      refuse(invocation, InapError.UNAVAILABLE_RESOURCE);
      return;
    }
    Runnable played =
        () -> {
          if (operation.reportCompletion()) {
            conversation.invokeLinked(invocation, new SpecializedResourceReport());
          }
          finish(operation.reportCompletion(), !operation.disconnectForbidden());
        };
    Runnable begin = () -> playback.start(programme.get(), false, played);
    add(new Job(invocation, LONGEST_OPERATION, begin, played));
  }

  /** Plays to a gapped or filtered call. What cannot be played is left out. */
  public void play(InformationToSend information) {
    Programme programme = Programme.of(information, config).orElseGet(Programme.Nothing::new);
    Runnable played = () -> finish(false, true);
    add(new Job(null, LONGEST_REFUSAL, () -> playback.start(programme, false, played), played));
  }

  public void collect(Invocation invocation, PromptAndCollectUserInformation operation) {
    CollectedDigits digits = operation.digits();
    Optional<Programme> prompt = Programme.of(operation.information(), config);
    if (digits == null || digits.voiceInformation() || digits.voiceBack() || prompt.isEmpty()) {
      refuse(invocation, InapError.UNAVAILABLE_RESOURCE);
    } else if (digits.minimum() > digits.maximum()) {
      refuse(invocation, InapError.UNEXPECTED_DATA_VALUE);
    } else {
      Runnable begin =
          () -> {
            collector =
                new Collector(
                    digits,
                    prompt.get(),
                    playback,
                    scheduler,
                    reply -> collected(invocation, operation, reply));
            collector.prompt();
          };
      Runnable cutOff = () -> collected(invocation, operation, Optional.empty());
      add(new Job(invocation, LONGEST_OPERATION, begin, cutOff));
    }
  }

  /** Ends or drops an operation with the error cancelled. False if none has that invoke id. */
  public boolean cancel(int invokeId) {
    Job job =
        jobs.stream()
            .filter(each -> each.invocation() != null && each.invocation().hasId(invokeId))
            .findFirst()
            .orElse(null);
    if (job == null) {
      return false;
    }
    reject(job, InapError.CANCELLED);
    boolean first = job.equals(jobs.peek());
    jobs.remove(job);
    if (first) {
      halt();
      jobs.addFirst(nothing());
      if (!held) {
        timer.start(Duration.ZERO, this::begin);
      }
    }
    return true;
  }

  /** The media gateway has played the recording in force. */
  public void announcementEnded() {
    playback.recordingEnded();
  }

  /** The caller has pressed a key. It is dropped unless digits are being collected. */
  public void digit(char digit) {
    // BCD has no agreed codes for the keys A to D.
    if (collector != null && "0123456789*#".indexOf(digit) >= 0) {
      collector.digit(digit);
    }
  }

  /** Whether {@link Owner#done} is still to come. */
  public boolean isBusy() {
    return !jobs.isEmpty();
  }

  /** Silences the player and drops all operations unanswered. The owner hears nothing more. */
  public void close() {
    closed = true;
    jobs.clear();
    halt();
  }

  private void collected(
      Invocation invocation, PromptAndCollectUserInformation operation, Optional<String> reply) {
    reply.ifPresentOrElse(
        digits -> invocation.result(new DigitsResponse(digits)),
        () -> invocation.error(InapError.IMPROPER_CALLER_RESPONSE));
    // After an error the resource stays, so that the SCF can ask again.
    finish(true, reply.isPresent() && !operation.disconnectForbidden());
  }

  /** The error goes with the answer to the message that brought the operation. */
  private void refuse(Invocation invocation, InapError error) {
    invocation.error(error);
    if (jobs.isEmpty()) {
      add(nothing());
    }
  }

  private Job nothing() {
    Runnable over = () -> finish(true, false);
    return new Job(null, LONGEST_OPERATION, over, over);
  }

  private void add(Job job) {
    if (closed) {
      reject(job, InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    } else if (jobs.size() >= MOST_OPERATIONS) {
      reject(job, InapError.TASK_REFUSED_CONGESTION);
    } else {
      jobs.add(job);
      if (jobs.size() == 1 && !held) {
        timer.start(Duration.ZERO, this::begin);
      }
    }
  }

  private static void reject(Job job, InapError error) {
    if (job.invocation() != null) {
      job.invocation().error(error);
    }
  }

  private void begin() {
    Job job = jobs.element();
    timer.start(job.limit(), job.cutOff());
    job.begin().run();
  }

  private void finish(boolean replied, boolean mayDisconnect) {
    if (closed) {
      return;
    }
    jobs.remove();
    boolean stranded = mayDisconnect && !jobs.isEmpty();
    if (stranded) {
      jobs.forEach(job -> reject(job, InapError.UNEXPECTED_COMPONENT_SEQUENCE));
      jobs.clear();
    }
    halt();
    if (!jobs.isEmpty()) {
      timer.start(Duration.ZERO, this::begin);
    }
    if (!closed && (replied || stranded)) {
      owner.replied();
    }
    if (!closed && jobs.isEmpty()) {
      owner.done(mayDisconnect);
    }
  }

  private void halt() {
    timer.stop();
    if (collector != null) {
      collector.stop();
      collector = null;
    }
    playback.silence(false);
  }

  private void display(String text) {
    if (!closed) {
      owner.display(text);
    }
  }
}
