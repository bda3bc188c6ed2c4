from smb_core.adversaries.environment import BanditRun as BanditRun
