package org.isupgw.call.isup;

import org.isupgw.call.Call;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.MediaParty;
import org.isupgw.media.KeyTwins;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A resource on a bearer of its own, which is the caller's partner. Its failure ends the call. */
final class RtpResource extends BearerResource implements Bearer.Owner {
  private final Call call;
  private final Bearer bearer;
  private final KeyTwins twins = new KeyTwins();

  RtpResource(RtpResources source, Call call, Leg.Incoming caller, Listener listener) {
    super(caller, listener);
    this.call = call;
    bearer = source.bearer(call, this);
  }

  @Override
  Bearer bearer() {
    return bearer;
  }

  @Override
  public void callerPrepared(@Nullable Media offer) {
    bearer.open(offer);
  }

  @Override
  public MediaParty media() {
    return bearer;
  }

  @Override
  public MediaParty partner() {
    return caller.media();
  }

  @Override
  public void bearerOpened(Media local) {
    partner().describe(local);
    call.path().then(this::connected);
  }

  @Override
  public void bearerFailed(Ending ending) {
    call.end(caller, ending);
  }

  @Override
  void heard(char digit) {
    count(Key.of(digit), KeyTwins.Way.RTP);
  }

  @Override
  boolean takes(Key key) {
    if (playing().digits()) {
      count(key, KeyTwins.Way.SIGNALLING);
    }
    return true;
  }

  private void count(Key key, KeyTwins.Way way) {
    if (twins.isFirst(key.event(), way, call.scheduler().nanos())) {
      listener().digit(key.symbol());
    }
  }

  @Override
  void leave() {
    bearer.close(statistics -> {});
    caller.calleeGone();
  }
}
