package org.isupgw.sip.transaction;

import gov.nist.javax.sip.EventScanner;
import gov.nist.javax.sip.EventWrapper;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.time.Duration;
import java.util.Properties;
import javax.sip.IOExceptionEvent;
import javax.sip.PeerUnavailableException;
import org.isupgw.runtime.Scheduler;

/**
 * JAIN-SIP's transaction machines, without its threads, sockets and tables. They run on the call
 * loop and its clock; {@link Transactions} finds them and {@link FlowChannel} sends for them.
 */
final class JainStack extends SipStackImpl {
  private JainStack(Properties properties) throws PeerUnavailableException {
    super(properties);
  }

  static JainStack on(Scheduler scheduler) {
    Properties properties = new Properties();
    properties.setProperty("javax.sip.STACK_NAME", "isupgw");
    properties.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
    properties.setProperty("gov.nist.javax.sip.REENTRANT_LISTENER", "true");
    // Any other has a machine write its messages out to save memory, and an Outline is smaller.
    properties.setProperty("gov.nist.javax.sip.RELEASE_REFERENCES_STRATEGY", "None");
    try {
      JainStack stack = new JainStack(properties);
      stack.getTimer().stop();
      stack.setTimer(new LoopTimer(scheduler));
      stack.endEventThread();
      return stack;
    } catch (PeerUnavailableException e) {
      throw new IllegalStateException("JAIN-SIP did not start", e);
    }
  }

  /**
   * There is nothing to stop, and the inherited method sleeps for a second. Where stacks are made
   * faster than that, as in the simulation, they would fill the heap while they wait for it.
   */
  @Override
  @SuppressWarnings({"deprecation", "removal", "Finalize"})
  public void finalize() {}

  /**
   * The stack always starts a thread, for events that we never raise. It sees that it is stopped
   * only when an event wakes it, and this one goes to nobody, since the stack has no listener.
   */
  private void endEventThread() {
    EventScanner events = getEventScanner();
    events.forceStop();
    events.addEvent(new EventWrapper(new IOExceptionEvent(this, "", 0, ""), null));
  }

  @Override
  public void removeTransaction(SIPTransaction transaction) {
    if (transaction.getApplicationData() instanceof Runnable forget) {
      forget.run();
    }
  }

  private record LoopTimer(Scheduler scheduler) implements SipTimer {
    @Override
    public boolean schedule(SIPStackTimerTask task, long delay) {
      task.setSipTimerTask(scheduler.schedule(Duration.ofMillis(delay), task::runTask));
      return true;
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delay, long period) {
      Runnable tick =
          () -> {
            // First, so that a task which cancels itself cancels the next run.
            scheduleWithFixedDelay(task, period, period);
            task.runTask();
          };
      task.setSipTimerTask(scheduler.schedule(Duration.ofMillis(delay), tick));
      return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
      if (task.getSipTimerTask() instanceof Scheduler.Timeout timeout) {
        task.cleanUpBeforeCancel();
        timeout.cancel();
      }
      return true;
    }

    @Override
    public void start(SipStackImpl stack, Properties properties) {}

    @Override
    public void stop() {}

    @Override
    public boolean isStarted() {
      return true;
    }
  }
}
