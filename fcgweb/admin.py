from django.contrib import admin

admin.site.site_header = admin.site.site_title = "fcgweb administration"
admin.site.index_title = "Materials and users"
