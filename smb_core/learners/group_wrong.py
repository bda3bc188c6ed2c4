from smb_core.learners.wrong import WrongSMB

WrongGroupSMB = WrongSMB
