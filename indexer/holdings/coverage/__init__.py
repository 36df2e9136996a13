"""Which years and volumes does a holding cover, and how surely?"""
