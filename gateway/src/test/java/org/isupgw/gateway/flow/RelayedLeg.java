package org.isupgw.gateway.flow;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.MediaParty;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.IsupMessage;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Media;

/**
 * An incoming leg from peer "core" that relays a whole IAM, as SIP-I does, and keeps the replies.
 */
final class RelayedLeg implements Leg.Incoming {
  final List<IsupMessage> heard = new ArrayList<>();
  Media answer;
  private final Call call;
  private final Media offer;

  private RelayedLeg(Call call, Media offer) {
    this.call = call;
    this.offer = offer;
  }

  static RelayedLeg calls(Calls calls, IsupMessage iam, Codec... offered) {
    Media offer = Media.audio("127.0.0.8", 4000, List.of(offered));
    RelayedLeg leg = calls.begin(call -> new RelayedLeg(call, offer));
    leg.call.setUp(iam);
    return leg;
  }

  IsupMessage last() {
    return heard.get(heard.size() - 1);
  }

  @Override
  public void prepare(CodecList codecs) {
    call.prepared(offer);
  }

  @Override
  public Kind kind() {
    return Kind.SIP;
  }

  @Override
  public String name() {
    return "core";
  }

  @Override
  public void send(IsupMessage message) {
    heard.add(message);
  }

  @Override
  public MediaParty media() {
    return stream -> answer = stream;
  }

  @Override
  public void release(Ending ending) {
    heard.add(ending.rel());
  }

  @Override
  public void note(CallRecord.Builder record) {}
}
