package org.isupgw.config;

import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * What SIP over TLS, or HTTPS, needs.
 *
 * @param chain our certificate, then those of its issuers
 * @param authorities whose certificates we believe; if empty, those that the JVM trusts
 * @param mutual whether those who connect to us must show a certificate
 */
public record TlsConfig(
    List<X509Certificate> chain,
    PrivateKey key,
    List<X509Certificate> authorities,
    boolean mutual) {
  public TlsConfig {
    chain = List.copyOf(chain);
    authorities = List.copyOf(authorities);
  }

  /** Without the key. */
  @Override
  public String toString() {
    return "TlsConfig[" + chain.get(0).getSubjectX500Principal() + ", mutual=" + mutual + "]";
  }
}
