"""SMB as printed, SMB compiled, and Exp3 with its variants."""
