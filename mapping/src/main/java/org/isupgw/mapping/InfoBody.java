package org.isupgw.mapping;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.Multipart;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sdp.Key;

/** Judges the body of a peer's INFO (RFC 3261 8.2.3, RFC 6086 4.2.2). */
public final class InfoBody {
  private static final SipStatus BAD_INFO_PACKAGE = new SipStatus(469);

  private InfoBody() {}

  /**
   * Its keys. ISUP is understood, also where it is then ignored. An empty INFO is good, since peers
   * use it to see if a call is still there.
   */
  public static List<Key> keys(SipContent info) throws Refusal {
    List<Key> keys = new ArrayList<>();
    boolean understood = false;
    boolean lacking = false;
    for (SipContent part : Body.parts(info)) {
      boolean encoded = Body.isEncoded(part) || Body.isEncoded(info);
      if (new String(part.body(), ISO_8859_1).isBlank() && !Enclosure.isIsup(part)) {
        continue;
      }
      if (!encoded && Enclosure.isIsup(part)) {
        understood = true;
      } else if (!encoded && KeyBody.isKey(part)) {
        keys.addAll(KeyBody.read(part));
        understood = true;
      } else {
        lacking |= !Body.isOptional(part.headers()) && !Body.isOptional(info.headers());
      }
    }
    if (!understood && info.headers().first("Info-Package").isPresent()) {
      throw new Refusal(
          BAD_INFO_PACKAGE,
          CauseValue.SERVICE_NOT_IMPLEMENTED,
          "we take no Info Package",
          SipHeaders.of("Recv-Info", ""));
    }
    if (lacking && !(understood && Multipart.mediaType(info).equals("multipart/alternative"))) {
      throw new Refusal(
          SipStatus.UNSUPPORTED_MEDIA_TYPE,
          CauseValue.SERVICE_NOT_IMPLEMENTED,
          "the body has a part that is neither a key nor ISUP");
    }
    return keys;
  }
}
