package org.isupgw.media.control;

import java.util.function.Consumer;
import org.isupgw.media.ControlTap;
import org.isupgw.media.Interaction;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
import org.isupgw.media.Statistics;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * A connection as its call sees it: what is wanted of it, and what the call is still to be told. A
 * protocol adds the commands that lead there. It lives until it is known to be gone from the
 * gateway, which can be long after its call has ended.
 */
public abstract class ControlledConnection implements MediaConnection, Occupant {
  protected final Reporter reporter;
  protected final Interaction interaction;
  protected final Figures figures;

  /** Null unless it is for a continuity test. */
  protected final @Nullable Continuity test;

  private final GatewayController<?> owner;
  private MediaSettings wanted;
  private boolean owesReady = true;

  protected ControlledConnection(
      GatewayController<?> controller, MediaSettings wanted, Listener listener, boolean resource) {
    this.wanted = wanted;
    owner = controller;
    test = listener instanceof Continuity continuity ? continuity : null;
    reporter = new Reporter(controller.wiring().loop(), listener);
    figures = new Figures(controller.wiring().loop());
    interaction = new Interaction(reporter, resource);
    interaction.want(wanted);
  }

  /** Sends the command that leads to what is wanted, unless one is under way. */
  protected abstract void proceed();

  /** We are stopping: sends, once, what removes it, and is gone. */
  protected abstract void abandon();

  /** How urgent the command in hand is while a call needs the connection. */
  protected abstract Urgency purpose();

  /** See {@link Outcome#urgency}. */
  public final Urgency urgency() {
    return ended() ? owner.urgencyOfRemoval(endpoint(), Urgency.RELEASE) : purpose();
  }

  public final ControlTap tap() {
    return reporter.tap();
  }

  @Override
  public final void modify(MediaSettings settings) {
    wanted = settings;
    interaction.want(settings);
    owesReady = true;
    reporter.modified();
    if (!ended()) {
      // An audit of the connection that waits among many would hold up the change.
      review(purpose() == Urgency.BULK ? Urgency.CHANGE : Urgency.BULK);
    }
    proceed();
  }

  @Override
  public final void close() {
    end(reporter::closed);
  }

  @Override
  public final void close(Consumer<Statistics> report) {
    close();
    figures.reportTo(report);
  }

  /** Whether no call needs it any more. */
  public final boolean ended() {
    return reporter.ended();
  }

  /** Ends the connection, and removes whatever may be left of it. */
  public final void fail(String reason) {
    end(() -> reporter.failed(naming(reason)));
  }

  /** Ends a connection that is lost with its gateway. */
  protected void gatewayDown(String reason) {
    fail(reason);
  }

  protected final MediaSettings wanted() {
    return wanted;
  }

  /** Whether the call has yet to hear that its latest settings are in force. */
  protected final boolean owesReady() {
    return owesReady;
  }

  protected final void ready(Media local) {
    if (owesReady) {
      owesReady = false;
      reporter.ready(local);
    }
  }

  /** The latest settings are refused, and these are wanted again. */
  protected final void fallBack(MediaSettings former, String reason) {
    wanted = former;
    owesReady = false;
    reporter.changeRefused(naming(reason));
  }

  /** Ends it without a word to the listener. */
  final void stop() {
    reporter.closed();
    abandon();
    figures.settle();
  }

  private void end(Runnable report) {
    boolean wasNeeded = !ended();
    report.run();
    if (wasNeeded) {
      owner.ending(this);
      review(Urgency.RELEASE);
    }
    proceed();
  }

  private void review(Urgency least) {
    owner.transactions().review(endpoint(), least);
  }

  private String naming(String reason) {
    return owner.settings().name() + " " + endpoint() + ": " + reason;
  }
}
