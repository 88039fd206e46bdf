package dev.kyjvm.internal.tls;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A file that is cut between two certificates is well formed, so only its former content can raise a doubt. Each method
 * returns the new content if there is no doubt, and otherwise what works whether or not more is to come.
 */
final class CutFiles {
    private CutFiles() {}

    /** New authorities count at once, and those that are gone still do. */
    static List<X509Certificate> safeAuthorities(List<X509Certificate> inUse, List<X509Certificate> read) {
        if (read.containsAll(inUse)) {
            return read;
        }
        Set<X509Certificate> both = new LinkedHashSet<>(inUse);
        both.addAll(read);
        return new ArrayList<>(both);
    }

    /** A shorter chain is whole if it ends in a root, or leads to the same authority as the one before. */
    static ClientKeys safeKeys(ClientKeys inUse, ClientKeys read) {
        List<X509Certificate> before = inUse.identities.get(0).chain;
        List<X509Certificate> chain = read.identities.get(0).chain;
        X509Certificate top = last(chain);
        boolean isWhole = chain.size() >= before.size()
                || top.getIssuerX500Principal().equals(top.getSubjectX500Principal())
                || top.getIssuerX500Principal().equals(last(before).getIssuerX500Principal());
        return isWhole ? read : inUse;
    }

    private static X509Certificate last(List<X509Certificate> chain) {
        return chain.get(chain.size() - 1);
    }
}
